package jobs;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code FILE}: takes 700 MiB outside the heap in a task, writes why the job failed to FILE, and does so in main. */
public final class Outgrow {
    private Outgrow() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.parallelize(List.of(1), 1).foreach(record -> outgrow());
        } catch (Exception e) {
            Files.writeString(Path.of(args[0]), String.valueOf(e.getMessage()));
        }
        outgrow();
    }

    private static void outgrow() throws InterruptedException {
        ByteBuffer memory = ByteBuffer.allocateDirect(700 << 20);
        try {
            Thread.sleep(Long.MAX_VALUE);
        } finally {
            Reference.reachabilityFence(memory);
        }
    }
}
