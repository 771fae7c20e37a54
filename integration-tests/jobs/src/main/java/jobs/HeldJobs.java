package jobs;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code FOLDER INPUT...}: counts each input in a job that a test can hold. The input {@code checkpoint} is four records
 * that exist only in a local checkpoint, {@code plain} is four without one, and any other is a text file.
 *
 * <p>Whoever comes to a gate adds a line {@code PID CONTAINER HOST EXECUTOR} to the file of that name in the local
 * FOLDER, and waits for {@code NAME.open}. The gates are {@code context} and {@code end} for {@code main}, and {@code
 * job0} and so on for all but the first two tasks of each job. The counts go to the file {@code counts}.
 */
public final class HeldJobs {
    private static final long POLL_MILLIS = 20;

    private HeldJobs() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        String folder = args[0];
        pass(folder, "context", "driver");
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            Files.writeString(Path.of(folder, "attempts"), context.sc().applicationAttemptId() + "\n", CREATE, APPEND);
            for (int i = 1; i < args.length; i++) {
                String gate = "job" + (i - 1);
                long count = input(context, args[i])
                        .mapPartitions(records -> {
                            if (TaskContext.getPartitionId() >= 2) {
                                pass(folder, gate, SparkEnv.get().executorId());
                            }
                            return records;
                        })
                        .count();
                Files.writeString(Path.of(folder, "counts"), count + "\n", CREATE, APPEND);
            }
            pass(folder, "end", "driver");
        }
    }

    private static JavaRDD<String> input(JavaSparkContext context, String name) {
        if (!name.equals("plain") && !name.equals("checkpoint")) {
            return context.textFile(name);
        }
        JavaRDD<String> records = context.parallelize(List.of("a", "b", "c", "d"), 4);
        if (name.equals("checkpoint")) {
            records.rdd().localCheckpoint();
        }
        return records;
    }

    private static void pass(String folder, String gate, String executor) throws IOException, InterruptedException {
        String line = String.join(
                " ",
                Long.toString(ProcessHandle.current().pid()),
                System.getenv("CONTAINER_ID"),
                System.getenv("NM_HOST"),
                executor);
        Files.writeString(Path.of(folder, gate), line + "\n", CREATE, APPEND);
        while (!Files.exists(Path.of(folder, gate + ".open"))) {
            Thread.sleep(POLL_MILLIS);
        }
    }
}
