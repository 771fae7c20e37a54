package jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * {@code INPUT OUTPUT FOLDER}: counts words on two executors, and pauses in the middle of the shuffle.
 *
 * <p>Each process that maps or reduces leaves a file {@code map-PID} or {@code reduce-PID} in the local FOLDER. Both
 * executors get to hold map output. Reducers then wait for a file {@code go}, while further reducers have yet to fetch.
 */
public final class PausedShuffle {
    private static final long POLL_MILLIS = 20;

    private PausedShuffle() {}

    public static void main(String[] args) {
        String folder = args[2];
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.textFile(args[0], 6)
                    .mapPartitions(lines -> {
                        signIn(folder, "map-");
                        awaitFiles(folder, "map-", 2);
                        return lines;
                    })
                    .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
                    .mapToPair(word -> new Tuple2<>(word, 1L))
                    .reduceByKey(Long::sum, 8)
                    .mapPartitions(counts -> {
                        signIn(folder, "reduce-");
                        awaitFiles(folder, "go", 1);
                        return counts;
                    })
                    .map(count -> count._1() + " " + count._2())
                    .saveAsTextFile(args[1]);
        }
    }

    private static void signIn(String folder, String prefix) throws IOException {
        Files.write(Path.of(folder, prefix + ProcessHandle.current().pid()), new byte[0]);
    }

    private static void awaitFiles(String folder, String prefix, int count) throws IOException, InterruptedException {
        while (true) {
            try (Stream<Path> files = Files.list(Path.of(folder))) {
                if (files.filter(file -> file.getFileName().toString().startsWith(prefix))
                                .count()
                        >= count) {
                    return;
                }
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
