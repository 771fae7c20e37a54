package differential.cases;

import static differential.Layout.placed;

import differential.TextPartitioner;
import java.util.List;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;

/** Approximate actions. Given time, most are exact. */
final class ApproximateCases extends Cases {
    private static final long AMPLE_MILLIS = 30_000;

    ApproximateCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("countApprox", () -> describe(numbers(9, 3).countApprox(AMPLE_MILLIS)));
        check("countApprox confidence", () -> describe(numbers(9, 3).countApprox(AMPLE_MILLIS, 0.5)));
        check("countApprox no records", () -> describe(blank().countApprox(AMPLE_MILLIS)));
        check(
                "countApprox no partitions",
                () -> none().countApprox(100).initialValue().toString());
        check("countApprox confidence above 1", () -> describe(numbers(9, 3).countApprox(AMPLE_MILLIS, 1.5)));
        check(
                "countApprox throws",
                () -> numbers(1, 1).map(n -> fail()).countApprox(AMPLE_MILLIS).getFinalValue());
        check("countApprox before any task ends", () -> {
            Gate gate = Gate.create();
            PartialResult<BoundedDouble> result = numbers(4, 2).map(gate::pass).countApprox(10);
            List<Object> early = all(result.isInitialValueFinal(), describe(result.initialValue()), result.toString());
            gate.open();
            return all(early, describe(result.getFinalValue()), result.isInitialValueFinal(), result.toString());
        });
        check(
                "countByValueApprox",
                () -> rdd(2, "a", "b", "a").countByValueApprox(AMPLE_MILLIS).getFinalValue());
        check(
                "countByValueApprox confidence",
                () -> rdd(2, "a", "b", "a")
                        .countByValueApprox(AMPLE_MILLIS, 0.5)
                        .initialValue());
        check(
                "countByValueApprox null",
                () -> rdd(2, "a", null).countByValueApprox(AMPLE_MILLIS).getFinalValue());
        check("countByKeyApprox", () -> left().countByKeyApprox(AMPLE_MILLIS).getFinalValue());
        check(
                "countByKeyApprox confidence",
                () -> left().countByKeyApprox(AMPLE_MILLIS, 0.5).getFinalValue());
        check(
                "sumApprox",
                () -> all(
                        describe(doubles(2, 1.0, 2.0, 6.0).sumApprox(AMPLE_MILLIS)),
                        describe(doubles(2, 1.0).sumApprox(AMPLE_MILLIS, 0.5))));
        check("sumApprox no records", () -> describe(doubles(2).sumApprox(AMPLE_MILLIS)));
        check(
                "meanApprox",
                () -> all(
                        describe(doubles(1, 1.0, 3.0).meanApprox(AMPLE_MILLIS)),
                        describe(doubles(2, 1.0).meanApprox(AMPLE_MILLIS, 0.5))));
        check("meanApprox no records", () -> describe(doubles(2).meanApprox(AMPLE_MILLIS)));
        check("BoundedDouble", () -> {
            BoundedDouble bounded = new BoundedDouble(2, 0.9, 1.23456, 3);
            return all(
                    describe(bounded),
                    bounded.toString(),
                    bounded.equals(new BoundedDouble(2, 0.9, 1.23456, 3)),
                    bounded.equals(new BoundedDouble(2, 0.8, 1.23456, 3)),
                    bounded.hashCode() == new BoundedDouble(2, 0.9, 1.23456, 3).hashCode());
        });
        check("PartialResult", () -> new PartialResult<>("done", true).getFinalValue());

        check(
                "countApproxDistinct of few",
                () -> all(
                        rdd(2, "a", "b", "a", "c").countApproxDistinct(0.01),
                        blank().countApproxDistinct(0.05),
                        none().countApproxDistinct(0.05)));
        check(
                "countApproxDistinct of many",
                () -> Math.abs(numbers(40_000, 3).map(n -> n / 2).countApproxDistinct(0.02) - 20_000) < 2000);
        check("countApproxDistinct null", () -> rdd(1, "a", null).countApproxDistinct(0.01) > 1);
        check("countApproxDistinct too precise", () -> numbers(3, 2).countApproxDistinct(0.00001));
        check("countApproxDistinct coarse", () -> numbers(1, 2).countApproxDistinct(2));
        check("countApproxDistinctByKey", () -> placed(left().countApproxDistinctByKey(0.01)));
        check("countApproxDistinctByKey to a count", () -> placed(left().countApproxDistinctByKey(0.01, 2)));
        check(
                "countApproxDistinctByKey with a partitioner",
                () -> placed(left().countApproxDistinctByKey(0.01, new TextPartitioner(2))));
        attempt("countApproxDistinctByKey too precise", () -> left().countApproxDistinctByKey(0));
    }

    private static List<Object> describe(PartialResult<BoundedDouble> result) {
        return all(result.isInitialValueFinal(), describe(result.getFinalValue()), result.toString());
    }

    private static List<Object> describe(BoundedDouble bounded) {
        return all(bounded.mean(), bounded.confidence(), bounded.low(), bounded.high());
    }
}
