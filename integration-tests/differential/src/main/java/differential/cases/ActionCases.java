package differential.cases;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** Actions that bring records to the driver. */
final class ActionCases extends Cases {

    ActionCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("count", () -> all(numbers(5, 2).count(), blank().count(), none().count()));
        check("collect nothing", () -> all(blank().collect(), none().collect()));
        attempt("collect then add", () -> numbers(2, 1).collect().add(3));
        attempt("collect then sort", () -> numbers(2, 1).collect().sort(Collections.reverseOrder()));
        check("collectPartitions", () -> numbers(6, 3).collectPartitions(new int[] {2, 0}));
        check("collectPartitions none", () -> numbers(6, 3).collectPartitions(new int[0]));
        check("collectPartitions out of range", () -> numbers(6, 3).collectPartitions(new int[] {3}));
        check("collectPartitions negative", () -> numbers(6, 3).collectPartitions(new int[] {-1}));
        check("toLocalIterator", () -> all(numbers(3, 5).toLocalIterator(), none().toLocalIterator()));
        check("toLocalIterator is lazy", () -> failingAfter(2).toLocalIterator().next());
        check("toLocalIterator past the end", () -> blank().toLocalIterator().next());
        check("take", () -> all(numbers(9, 4).take(5), numbers(2, 4).take(5), none().take(1)));
        check("take 0", () -> numbers(3, 2).take(0));
        check("take negative", () -> numbers(3, 2).take(-1));
        check("take stops early", () -> failingAfter(1).take(1));
        check(
                "take from an endless iterator",
                () -> numbers(1, 1)
                        .flatMap(n -> Stream.iterate(n, i -> i + 1).iterator())
                        .take(3));
        check(
                "first",
                () -> all(numbers(1, 4).first(), left().first(), rdd(1, null, 1).first()));
        check("first of no records", () -> blank().first());
        check("first of no partitions", () -> noPairs().first());
        check(
                "isEmpty",
                () -> all(
                        numbers(1, 3).isEmpty(),
                        blank().isEmpty(),
                        none().isEmpty(),
                        failingAfter(1).isEmpty()));
        attempt("foreach", () -> numbers(3, 2).foreach(n -> {}));
        attempt("foreach throws", () -> numbers(3, 2).foreach(n -> fail()));
        attempt("foreachPartition sees empty partitions", () -> blank().foreachPartition(records -> fail()));
        attempt("foreachPartition without partitions", () -> none().foreachPartition(records -> fail()));
        check(
                "countByValue",
                () -> this.<Object>rdd(2, "a", null, "a", 1, null, 2L).countByValue());
        check(
                "countByValue of equal numbers",
                () -> this.<Object>rdd(2, 1, 1L, 1.0).countByValue().size());
        check("countByValue lookups", () -> {
            Map<Integer, Long> counts = numbers(2, 1).countByValue();
            return all(counts.get(1), counts.get(9), counts.containsKey(2), counts.equals(Map.of(1, 1L, 2, 1L)));
        });
        check("countByValue nothing", () -> all(blank().countByValue(), none().countByValue()));

        check("top", () -> all(mixed().top(3), mixed().top(9), mixed().top(0)));
        check("top comparator", () -> mixed().top(2, Collections.reverseOrder()));
        check("top negative", () -> mixed().top(-1));
        check("top nothing", () -> all(blank().top(2), none().top(2)));
        check("takeOrdered", () -> all(mixed().takeOrdered(3), mixed().takeOrdered(0), none().takeOrdered(1)));
        check("takeOrdered comparator", () -> mixed().takeOrdered(2, Collections.reverseOrder()));
        check("takeOrdered negative", () -> mixed().takeOrdered(-1));
        check("takeOrdered null", () -> rdd(1, 1, null, 2).takeOrdered(2));
        check("takeOrdered incomparable", () -> left().takeOrdered(2));
        check("takeOrdered unserialisable comparator", () -> mixed().takeOrdered(2, (a, b) -> b - a));
        check("max and min", () -> all(mixed().max(Comparator.naturalOrder()), mixed().min(Comparator.naturalOrder())));
        check("max and min of ties", () -> {
            Order<Integer> byParity = (a, b) -> a % 2 - b % 2;
            return all(numbers(6, 1).max(byParity), numbers(6, 1).min(byParity));
        });
        check("max of nothing", () -> blank().max(Comparator.naturalOrder()));
        check("min of nothing", () -> none().min(Comparator.naturalOrder()));
    }

    private JavaRDD<Integer> mixed() {
        return rdd(3, 5, 1, 9, 3, 9, 2);
    }

    private JavaRDD<Integer> failingAfter(int last) {
        return numbers(4, 2).map(n -> n > last ? fail() : n);
    }
}
