package differential.random;

import differential.Outcome;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Prints a line for each seed. The arguments are the first seed, the number of seeds, and a folder for checkpoints. */
public final class RandomPrograms {
    /** The programs share one context, which tests that too. */
    private static final int THREADS = 3;

    private RandomPrograms() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        long first = Long.parseLong(args[0]);
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf().setAppName("random programs"))) {
            context.setCheckpointDir(args[2]);
            List<Future<String>> lines = LongStream.range(first, first + Long.parseLong(args[1]))
                    .mapToObj(seed -> threads.submit(() -> line(context, seed)))
                    .toList();
            for (Future<String> line : lines) {
                System.out.println(line.get());
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static String line(JavaSparkContext context, long seed) {
        String name = "seed " + seed;
        return name + " = " + Outcome.isolated(name, () -> Program.run(context, seed));
    }
}
