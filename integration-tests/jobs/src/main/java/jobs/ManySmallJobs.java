package jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * {@code FOLDER COUNT...}: runs small jobs on two executors, and never cleans up after them. When it has run each COUNT
 * in all, it prints every process's {@link Footprint} again and again, until there is a file of that name in FOLDER.
 * Each print ends with an empty line.
 */
public final class ManySmallJobs {
    private static final List<StorageLevel> LEVELS = List.of(
            StorageLevel.MEMORY_ONLY(),
            StorageLevel.MEMORY_ONLY_SER_2(),
            StorageLevel.DISK_ONLY(),
            StorageLevel.MEMORY_AND_DISK());

    private ManySmallJobs() {}

    public static void main(String[] args) throws InterruptedException {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            int job = 0;
            for (String count : List.of(args).subList(1, args.length)) {
                for (; job < Integer.parseInt(count); job++) {
                    run(context, job);
                }
                while (!Files.exists(Path.of(args[0], count))) {
                    List<String> executors = context.parallelize(List.of(0, 1), 2)
                            .map(n -> Footprint.describe(
                                    "executor" + SparkEnv.get().executorId()))
                            .collect();
                    System.out.println(
                            "jobs=" + job + "\n" + Footprint.describe("driver") + String.join("", executors));
                    Thread.sleep(100);
                }
            }
        }
    }

    private static void run(JavaSparkContext context, int job) {
        JavaRDD<Integer> numbers = context.parallelize(List.of(1, 2, 3, 4), 2);
        long sum = switch (job % 4) {
            case 0 ->
                numbers.mapToPair(n -> new Tuple2<>(n % 2, n))
                        .reduceByKey(Integer::sum)
                        .values()
                        .reduce(Integer::sum);
            case 1 -> numbers.persist(LEVELS.get(job / 4 % LEVELS.size())).reduce(Integer::sum);
            case 2 -> {
                Broadcast<int[]> zeros = context.broadcast(new int[1_000]);
                yield numbers.map(n -> n + zeros.value()[n]).reduce(Integer::sum);
            }
            default -> {
                LongAccumulator total = context.sc().longAccumulator();
                numbers.foreach(n -> total.add(n));
                yield total.sum();
            }
        };
        if (sum != 10) {
            throw new IllegalStateException("Job " + job + " gave " + sum);
        }
    }
}
