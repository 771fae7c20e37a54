package jobs;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code FOLDER EXECUTORS}: reads a shuffle, waits until only so many executors are left, and reads it again. Each map
 * task leaves a file in the local FOLDER.
 */
public final class ShuffleTwice {
    private ShuffleTwice() {}

    public static void main(String[] args) throws InterruptedException {
        String folder = args[0];
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            int left = Integer.parseInt(args[1]);
            if (left > 0) {
                awaitExecutors(context, count -> count > left);
            }
            JavaRDD<String> shuffled = context.parallelize(
                            IntStream.range(0, 20_000).boxed().toList(), 8)
                    .mapPartitions(numbers -> {
                        Files.createTempFile(Path.of(folder), "map-", "");
                        return numbers;
                    })
                    .map(number -> "record " + number)
                    .repartition(3);
            List<String> first = shuffled.collect();
            System.out.println("first");
            awaitExecutors(context, count -> count <= left);
            System.out.println((shuffled.collect().equals(first) ? "the same" : "other") + " records, from "
                    + new File(folder).list((parent, name) -> name.startsWith("map-")).length + " map tasks");
        }
    }

    private static void awaitExecutors(JavaSparkContext context, IntPredicate wanted) throws InterruptedException {
        while (!wanted.test(context.statusTracker().getExecutorInfos().length)) {
            Thread.sleep(20);
        }
    }
}
