package differential.cases;

import static differential.Canonical.unordered;

import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.AccumulatorV2;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.LongAccumulator;

/** The three built-in accumulators, and a user's. */
final class AccumulatorCases extends Cases {
    private static final class Largest extends AccumulatorV2<Long, Long> {
        private static final long serialVersionUID = 1;

        private long largest;

        void add(Integer number) {
            add(Long.valueOf(number));
        }

        @Override
        public void add(Long number) {
            largest = Math.max(largest, number);
        }

        @Override
        public boolean isZero() {
            return largest == 0;
        }

        @Override
        public Largest copy() {
            Largest copy = new Largest();
            copy.largest = largest;
            return copy;
        }

        @Override
        public void reset() {
            largest = 0;
        }

        @Override
        public void merge(AccumulatorV2<Long, Long> other) {
            add(other.value());
        }

        @Override
        public Long value() {
            return largest;
        }
    }

    AccumulatorCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("longAccumulator", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            numbers(4, 2).foreach(n -> sum.add(n));
            sum.add(Long.valueOf(10));
            return all(
                    sum.value(),
                    sum.sum(),
                    sum.count(),
                    sum.avg(),
                    sum.isZero(),
                    sum.isRegistered(),
                    sum.name(),
                    text(sum));
        });
        check("longAccumulator unused", () -> {
            LongAccumulator sum = sc().sc().longAccumulator("sum");
            return all(sum.value(), sum.avg(), sum.isZero(), sum.name(), text(sum));
        });
        check("longAccumulator copy, merge, reset and setValue", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            sum.add(3);
            LongAccumulator copy = sum.copy();
            copy.merge(sum);
            sum.reset();
            sum.setValue(9);
            return all(
                    copy.value(),
                    copy.count(),
                    copy.isRegistered(),
                    copy.toString(),
                    copy.copyAndReset().isZero(),
                    sum.value(),
                    sum.count(),
                    sum.isZero());
        });
        check("longAccumulator after adding zero", () -> {
            LongAccumulator sum = new LongAccumulator();
            sum.add(0);
            return sum.isZero();
        });
        check("doubleAccumulator", () -> {
            DoubleAccumulator sum = sc().sc().doubleAccumulator("halves");
            numbers(4, 2).foreach(n -> sum.add(n / 2.0));
            sum.add(Double.valueOf(1));
            return all(
                    sum.value(),
                    sum.sum(),
                    sum.count(),
                    sum.avg(),
                    sum.copy().value(),
                    text(sum),
                    sc().sc().doubleAccumulator().isZero());
        });
        check("collectionAccumulator", () -> {
            CollectionAccumulator<Integer> seen = sc().sc().collectionAccumulator("seen");
            numbers(3, 2).foreach(seen::add);
            return all(
                    unordered(seen.value()),
                    seen.isZero(),
                    seen.copy().value().size(),
                    seen.copyAndReset().value(),
                    text(sc().sc().collectionAccumulator()));
        });
        check("collectionAccumulator null", () -> {
            CollectionAccumulator<Integer> seen = sc().sc().collectionAccumulator();
            rdd(1, 1, null).foreach(seen::add);
            return seen.value();
        });
        attempt(
                "collectionAccumulator value then add",
                () -> sc().sc().collectionAccumulator().value().add(1));
        check("a user's accumulator", () -> {
            Largest largest = new Largest();
            sc().sc().register(largest, "largest");
            numbers(9, 3).foreach(largest::add);
            return all(largest.value(), text(largest));
        });
        attempt(
                "accumulator registered twice",
                () -> sc().sc().register(sc().sc().longAccumulator()));
        attempt("accumulator unregistered in a task", () -> {
            LongAccumulator sum = new LongAccumulator();
            numbers(1, 1).foreach(n -> sum.add(n));
        });
        check("accumulator unregistered id", () -> new LongAccumulator().id());
        check("accumulator unregistered name", () -> new LongAccumulator().name());
        attempt("accumulator merged with another kind", () -> new LongAccumulator().merge(new Largest()));
        check("accumulator read in a task", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            sum.add(100);
            return numbers(4, 2)
                    .map(n -> {
                        sum.add(n);
                        return sum.value();
                    })
                    .collect();
        });
        check("accumulator counts each job", () -> jobsTwice(rdd -> rdd));
        check("accumulator counts a cached partition once", () -> jobsTwice(JavaRDD::cache));
        check("accumulator counts a map stage once", () -> jobsTwice(JavaRDD::distinct));
        check("accumulator under a union with itself", () -> jobsTwice(rdd -> rdd.union(rdd)));
        check("accumulator under a sort", () -> jobsTwice(rdd -> rdd.sortBy(n -> n, true, 2)));
        check("accumulator in two functions", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            numbers(4, 2)
                    .map(n -> {
                        sum.add(1);
                        return n;
                    })
                    .foreach(n -> sum.add(10));
            return sum.value();
        });
        check("accumulator ignores a failed task", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            return all(
                    outcomeOf(() -> numbers(1, 1).foreach(n -> {
                        sum.add(1);
                        fail();
                    })),
                    sum.value());
        });
    }

    private long jobsTwice(UnaryOperator<JavaRDD<Integer>> then) {
        LongAccumulator calls = sc().sc().longAccumulator();
        JavaRDD<Integer> rdd = then.apply(numbers(4, 2).map(n -> {
            calls.add(1);
            return n;
        }));
        rdd.count();
        rdd.count();
        return calls.value();
    }

    private static String text(AccumulatorV2<?, ?> accumulator) {
        return accumulator.toString().replace("id: " + accumulator.id(), "id: ID");
    }
}
