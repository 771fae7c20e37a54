package jobs;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code OUTPUT}: saves six partitions. The last two print {@code stalled} halfway, and ignore interrupts for minutes. */
public final class StalledSave {
    private StalledSave() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.parallelize(IntStream.range(0, 600).boxed().toList(), 6)
                    .map(n -> {
                        if (n == 450 || n == 550) {
                            System.out.println("stalled");
                            new CompletableFuture<Integer>()
                                    .completeOnTimeout(n, 5, TimeUnit.MINUTES)
                                    .join();
                        }
                        return n;
                    })
                    .saveAsTextFile(args[0]);
        }
    }
}
