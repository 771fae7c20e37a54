package differential.cases;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** Inputs that are large enough for compiled shapes, prefetching, and the sort's further prefixes. */
final class LargeCases extends Cases {
    private static final int RECORDS = 60_000;

    LargeCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        Function<Integer, String> url = n -> (n % 1000 == 0 ? "https://" : "https://www.example.com/\u4e16\u754c/")
                + List.of("books/", "\u00ff\u0100", "kitchen/sale/").get(n % 3)
                + n * 7919 % 5003;
        check("sortByKey of strings that begin alike", () -> inOrder(keyed(url).sortByKey(true, 2)));
        check(
                "sortByKey of strings that begin alike, descending",
                () -> inOrder(keyed(url).sortByKey(false, 1)));
        Order<Tuple2<String, Integer>> latestFirst =
                (a, b) -> a._1().equals(b._1()) ? b._2() - a._2() : a._1().compareTo(b._1());
        check(
                "repartitionAndSortWithinPartitions of many keys with a comparator",
                () -> inOrder(keyed(n -> new Tuple2<>("device" + n % 97, n * 31 % 211))
                        .repartitionAndSortWithinPartitions(new HashPartitioner(2), latestFirst)));
        check(
                "sortByKey of many dates",
                () -> inOrder(keyed(n -> LocalDate.ofEpochDay(n * 7919 % 5003)).sortByKey(false, 2)));
        check(
                "groupByKey of many rows of the JDK's classes",
                () -> keyed(n -> "a key that is not packed " + n % 20_000)
                        .mapValues(LargeCases::row)
                        .groupByKey(2)
                        .flatMapValues(Iterable::iterator)
                        .map(pair -> (long) pair.toString().hashCode())
                        .reduce(Long::sum));
        check(
                "reduceByKey of many decimals",
                () -> keyed(n -> new Tuple2<>("product " + n % 10_000, LocalDate.ofEpochDay(n % 3)))
                        .mapValues(n -> BigDecimal.valueOf(n, n % 4).pow(1 + n % 5))
                        .reduceByKey(BigDecimal::add, 2)
                        .map(pair -> (long) pair.toString().hashCode())
                        .reduce(Long::sum));
    }

    private <K> JavaPairRDD<K, Integer> keyed(Function<Integer, K> key) {
        return numbers(RECORDS, 2).keyBy(key);
    }

    /** A hash of the keys in their order, and one of the pairs in any. */
    private static <K> List<Object> inOrder(JavaPairRDD<K, Integer> sorted) {
        List<Tuple2<K, Integer>> pairs = sorted.collect();
        return all(
                pairs.stream().map(Tuple2::_1).toList().hashCode(),
                pairs.stream().mapToLong(Tuple2::hashCode).sum());
    }

    private static Map<String, Object> row(int n) {
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("time", new Timestamp(n * 1001L));
        row.put("id", new UUID(n, -n));
        row.put("field" + n % 400, n % 7 == 0 ? null : BigDecimal.valueOf(n, 2));
        row.put("tags", n % 2 == 0 ? Arrays.asList("a", "b" + n) : new ArrayList<>(List.of("c")));
        row.put("nested", new TreeMap<>(Map.of("seen", new TreeSet<>(List.of(n, -n)))));
        return row;
    }
}
