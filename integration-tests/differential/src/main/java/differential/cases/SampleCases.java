package differential.cases;

import static differential.Canonical.unordered;
import static differential.Layout.exact;
import static differential.Layout.placed;
import static differential.Layout.shape;

import differential.Layout;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;

/** Sampling. The random streams are each engine's own, so most cases show properties. */
final class SampleCases extends Cases {

    SampleCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check(
                "sample nothing",
                () -> all(
                        exact(numbers(4, 2).sample(false, 0)),
                        exact(numbers(4, 2).sample(true, 0))));
        check("sample everything", () -> exact(numbers(4, 2).sample(false, 1, 7)));
        check("sample size", () -> near(numbers(4000, 2).sample(false, 0.25, 7).count(), 1000));
        check(
                "sample size with replacement",
                () -> near(numbers(400, 2).sample(true, 2.5, 7).count(), 1000));
        check(
                "sample repeats with a seed",
                () -> numbers(99, 2)
                        .sample(false, 0.5, 7)
                        .collect()
                        .equals(numbers(99, 2).sample(false, 0.5, 7).collect()));
        check("sample repeats between actions", () -> {
            JavaRDD<Integer> sample = numbers(99, 2).sample(true, 0.5);
            List<Integer> first = sample.collect();
            return all(
                    first.equals(sample.collect()),
                    first.equals(first.stream().sorted().toList()));
        });
        attempt("sample negative", () -> numbers(4, 2).sample(false, -0.1));
        attempt("sample negative with replacement", () -> numbers(4, 2).sample(true, -0.1));
        attempt("sample above 1", () -> numbers(4, 2).sample(false, 1.1));
        attempt("sample NaN", () -> numbers(4, 2).sample(false, Double.NaN));
        check("sample pairs", () -> all(placed(hashed().sample(false, 1)), placed(hashed().sample(true, 0, 7))));

        check("randomSplit", () -> {
            JavaRDD<Integer>[] splits = numbers(4000, 3).randomSplit(new double[] {1, 3}, 7);
            JavaRDD<Integer> both = splits[0].union(splits[1]);
            return all(
                    shape(splits[0]),
                    near(splits[0].count(), 1000),
                    both.count(),
                    both.distinct().count());
        });
        check(
                "randomSplit zero weight",
                () -> Stream.of(numbers(3, 2).randomSplit(new double[] {0, 2}))
                        .map(Layout::exact)
                        .toList());
        check(
                "randomSplit keeps the partitioner",
                () -> shape(hashed().mapPartitions(records -> records, true).randomSplit(new double[] {1})[0]));
        attempt("randomSplit negative weight", () -> numbers(3, 2).randomSplit(new double[] {-1, 2}));
        attempt("randomSplit zero weights", () -> numbers(3, 2).randomSplit(new double[] {0, 0}));
        attempt("randomSplit no weights", () -> numbers(3, 2).randomSplit(new double[0]));

        check("takeSample", () -> new HashSet<>(numbers(50, 3).takeSample(false, 10)).size());
        check("takeSample more than there is", () -> unordered(numbers(4, 2).takeSample(false, 9, 7)));
        check(
                "takeSample is shuffled",
                () -> numbers(50, 2)
                        .takeSample(false, 50, 7)
                        .equals(numbers(50, 2).collect()));
        check("takeSample with replacement", () -> numbers(1, 2).takeSample(true, 3, 7));
        check(
                "takeSample repeats with a seed",
                () -> numbers(50, 2)
                        .takeSample(false, 5, 7)
                        .equals(numbers(50, 2).takeSample(false, 5, 7)));
        check(
                "takeSample nothing",
                () -> all(numbers(4, 2).takeSample(true, 0), blank().takeSample(true, 2), none().takeSample(false, 2)));
        check("takeSample negative", () -> numbers(4, 2).takeSample(false, -1));
        check(
                "takeSample too many",
                () -> numbers(4, 2).takeSample(false, Integer.MAX_VALUE).size());

        Map<String, Double> onlyA = new HashMap<>(Map.of("a", 1.0, "b", 0.0, "c", 0.0));
        check("sampleByKey", () -> placed(hashed().sampleByKey(false, onlyA)));
        check(
                "sampleByKey size with replacement",
                () -> near(
                        parity(1000)
                                .sampleByKey(true, Map.of(0, 1.5, 1, 0.5), 7)
                                .count(),
                        1000));
        check(
                "sampleByKey nothing with replacement",
                () -> parity(4).sampleByKey(true, Map.of(0, 0.0, 1, 0.0), 7).count());
        check(
                "sampleByKey missing key",
                () -> left().sampleByKey(false, Map.of("a", 1.0), 7).collect());
        attempt("sampleByKey negative", () -> left().sampleByKey(false, Map.of("a", -1.0), 7));
        check(
                "sampleByKey above 1",
                () -> left().sampleByKey(false, Map.of("a", 2.0, "b", 2.0, "c", 2.0), 7)
                        .count());
        check("sampleByKeyExact", () -> placed(hashed().sampleByKeyExact(false, Map.of("a", 1.0, "b", 1.0, "c", 1.0))));
        check(
                "sampleByKeyExact rounds up",
                () -> parity(202)
                        .sampleByKeyExact(false, Map.of(0, 0.1, 1, 0.5), 7)
                        .countByKey());
        check(
                "sampleByKeyExact with replacement",
                () -> parity(202)
                        .sampleByKeyExact(true, Map.of(0, 0.1, 1, 1.5), 7)
                        .countByKey());
        attempt("sampleByKeyExact missing key, at the call", () -> left().sampleByKeyExact(false, Map.of("a", 1.0), 7));
        attempt("sampleByKeyExact negative", () -> left().sampleByKeyExact(false, Map.of("a", -1.0), 7));
        check("sampleByKeyExact no records", () -> exact(pairs(2, "").sampleByKeyExact(false, onlyA, 7)));
    }

    private JavaPairRDD<String, Integer> hashed() {
        return left().partitionBy(new HashPartitioner(2));
    }

    private JavaPairRDD<Integer, Integer> parity(int count) {
        return numbers(count, 3).keyBy(n -> n % 2);
    }

    /** For a thousand, the margin is six standard deviations. */
    private static boolean near(long count, long expected) {
        return Math.abs(count - expected) < expected / 5;
    }
}
