package differential.cases;

import differential.Outcome;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.util.LongAccumulator;

/** The asynchronous actions. */
final class AsyncCases extends Cases {

    AsyncCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("countAsync", () -> {
            JavaFutureAction<Long> count = numbers(5, 2).countAsync();
            return all(
                    count.get(),
                    count.isDone(),
                    count.isCancelled(),
                    count.jobIds().size());
        });
        check("countAsync without partitions", () -> none().countAsync().get());
        check(
                "collectAsync",
                () -> all(
                        numbers(5, 3).collectAsync().get(30, TimeUnit.SECONDS),
                        none().collectAsync().get()));
        check(
                "takeAsync",
                () -> all(
                        numbers(9, 4).takeAsync(5).get(),
                        numbers(2, 4).takeAsync(5).get(),
                        none().takeAsync(1).get()));
        check("takeAsync 0", () -> numbers(2, 2).takeAsync(0).get());
        check("takeAsync negative", () -> numbers(2, 2).takeAsync(-1).get());
        check("foreachAsync", () -> {
            LongAccumulator sum = sc().sc().longAccumulator();
            return all(numbers(4, 2).foreachAsync(n -> sum.add(n)).get(), sum.value());
        });
        check("foreachPartitionAsync", () -> {
            LongAccumulator partitions = sc().sc().longAccumulator();
            return all(
                    numbers(1, 3)
                            .foreachPartitionAsync(records -> partitions.add(1))
                            .get(),
                    partitions.value());
        });
        check("async throws", () -> {
            JavaFutureAction<Void> future = numbers(1, 1).foreachAsync(n -> fail());
            return all(Outcome.of(future::get), future.isDone(), future.isCancelled());
        });
        check("async unserialisable", () -> {
            Object captured = new Object();
            return numbers(1, 1).foreachAsync(n -> System.err.println(captured)).get();
        });
        check("async times out", () -> {
            Gate gate = Gate.create();
            JavaFutureAction<Long> count = numbers(1, 1).map(gate::pass).countAsync();
            List<Object> early = all(Outcome.of(() -> count.get(10, TimeUnit.MILLISECONDS)), count.isDone());
            gate.open();
            return all(early, count.get());
        });
        check("async cancelled", () -> cancel(JavaRDD::countAsync));
        check("takeAsync cancelled", () -> cancel(rdd -> rdd.takeAsync(1)));
        check("async cancelled when done", () -> {
            JavaFutureAction<Long> count = numbers(1, 1).countAsync();
            return all(count.get(), count.cancel(true), count.isCancelled(), count.get());
        });
        check("jobs from several threads", () -> {
            JavaRDD<Integer> shared = numbers(20, 3).distinct().cache();
            return IntStream.range(0, 6)
                    .parallel()
                    .mapToObj(i -> shared.filter(n -> n > i).count())
                    .toList();
        });
    }

    private List<Object> cancel(Function<JavaRDD<Integer>, JavaFutureAction<?>> action) throws Exception {
        Gate gate = Gate.create();
        JavaFutureAction<?> future = action.call(numbers(1, 1).map(gate::pass));
        gate.awaitTask();
        return all(
                future.cancel(true),
                future.isCancelled(),
                future.isDone(),
                Outcome.of(future::get),
                future.cancel(true));
    }
}
