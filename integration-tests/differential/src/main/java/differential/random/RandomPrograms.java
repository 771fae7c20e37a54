package differential.random;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import differential.Outcome;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;

/** Prints a line for each seed. The arguments are the first seed, the number of seeds, and a folder for files. */
public final class RandomPrograms {
    /** The programs with the same settings share one context, which tests that too. */
    private static final int THREADS = 3;

    private RandomPrograms() {}

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        long first = Long.parseLong(args[0]);
        Map<Setup, List<Seed>> seeds = LongStream.range(first, first + Long.parseLong(args[1]))
                .mapToObj(Seed::new)
                .collect(groupingBy(Seed::setup, LinkedHashMap::new, toList()));
        for (Map.Entry<Setup, List<Seed>> group : seeds.entrySet()) {
            run(group.getKey(), group.getValue(), Path.of(args[2]));
        }
    }

    private static void run(Setup setup, List<Seed> seeds, Path folder)
            throws InterruptedException, ExecutionException {
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try (JavaSparkContext context = new JavaSparkContext(setup.conf())) {
            context.setCheckpointDir(folder.toString());
            List<Future<String>> lines = seeds.stream()
                    .map(seed -> threads.submit(() -> line(context, seed, folder.resolve("seed" + seed.number()))))
                    .toList();
            for (Future<String> line : lines) {
                System.out.println(line.get());
            }
        } finally {
            threads.shutdownNow();
        }
    }

    private static String line(JavaSparkContext context, Seed seed, Path folder) {
        return seed + " = "
                + Outcome.isolated(seed.toString(), () -> seed.program(context).runIn(folder));
    }
}
