package jobs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;

/** Sends a driver of 64 MB more than it can hold, in several ways. Prints a line for each, and then what a last job gives. */
public final class OverfillDriver {
    private static final int RECORD_BYTES = 50_000;
    private static final int RECORDS = 1_400;

    private OverfillDriver() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            attempt("one large result", () -> bytes(context, RECORDS, 1).collect());
            attempt("many small results", () -> bytes(context, RECORDS, 500).collect());
            attempt(
                    "one large record",
                    () -> numbers(context, 1, 1).map(n -> new byte[36 << 20]).collect());
            CollectionAccumulator<byte[]> updates = context.sc().collectionAccumulator();
            attempt("updates", () -> bytes(context, RECORDS, 1).foreach(updates::add));
            attempt(
                    "a cached partition's updates",
                    () -> bytes(context, RECORDS, 1)
                            .map(record -> {
                                updates.add(record);
                                return 0;
                            })
                            .cache()
                            .count());
            attempt(
                    "a task",
                    () -> numbers(context, 1, 1).foreach(n -> {
                        List<byte[]> all = new ArrayList<>();
                        while (all.add(new byte[RECORD_BYTES])) {}
                    }));
            System.out.println("last: " + bytes(context, 200, 4).collect().size());
        }
    }

    private static JavaRDD<Integer> numbers(JavaSparkContext context, int count, int partitions) {
        return context.parallelize(Collections.nCopies(count, 0), partitions);
    }

    private static JavaRDD<byte[]> bytes(JavaSparkContext context, int count, int partitions) {
        return numbers(context, count, partitions).map(n -> new byte[RECORD_BYTES]);
    }

    private static void attempt(String name, Runnable job) {
        try {
            job.run();
            System.out.println(name + ": succeeded");
        } catch (Exception e) {
            System.out.println(name + ": " + e.toString().replace('\n', ' '));
        }
    }
}
