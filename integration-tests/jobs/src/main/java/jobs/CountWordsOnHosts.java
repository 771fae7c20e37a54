package jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * {@code INPUT OUTPUT FOLDER}: counts the words of a file that ends with a whole block, and pauses in the shuffle.
 *
 * <p>Each map task leaves {@code local-TASK} or {@code remote-TASK} in the local FOLDER, by whether its host stores its
 * block. Each reduce task leaves {@code reduce-TASK-HOST}, and then waits for a file {@code go}.
 */
public final class CountWordsOnHosts {
    private static final int REDUCERS = 20;
    private static final long POLL_MILLIS = 50;

    private CountWordsOnHosts() {}

    public static void main(String[] args) throws IOException {
        String folder = args[2];
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            List<List<String>> hosts = hostsOfBlocks(args[0], context.hadoopConfiguration());
            context.textFile(args[0])
                    .mapPartitions(lines -> {
                        boolean local = hosts.get(TaskContext.getPartitionId()).contains(System.getenv("NM_HOST"));
                        Files.createFile(Path.of(
                                folder,
                                (local ? "local-" : "remote-")
                                        + TaskContext.get().taskAttemptId()));
                        return lines;
                    })
                    .flatMap(line -> Arrays.asList(line.split(" ", -1)).iterator())
                    .mapToPair(word -> new Tuple2<>(word, 1L))
                    .reduceByKey(Long::sum, REDUCERS)
                    .mapPartitions(counts -> {
                        Files.createFile(Path.of(
                                folder,
                                "reduce-" + TaskContext.get().taskAttemptId() + "-" + System.getenv("NM_HOST")));
                        while (!Files.exists(Path.of(folder, "go"))) {
                            Thread.sleep(POLL_MILLIS);
                        }
                        return counts;
                    })
                    .map(count -> count._1() + " " + count._2())
                    .saveAsTextFile(args[1]);
        }
    }

    private static List<List<String>> hostsOfBlocks(String input, Configuration configuration) throws IOException {
        List<List<String>> hosts = new ArrayList<>();
        for (BlockLocation block : FileSystem.get(configuration)
                .getFileBlockLocations(new org.apache.hadoop.fs.Path(input), 0, Long.MAX_VALUE)) {
            hosts.add(List.of(block.getHosts()));
        }
        return hosts;
    }
}
