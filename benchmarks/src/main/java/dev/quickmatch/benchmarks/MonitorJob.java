package dev.quickmatch.benchmarks;

import java.util.List;
import java.time.Duration;
import org.apache.spark.SparkConf;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;

import dev.quickmatch.benchmarks.input.Seeded;
/**
 * {@code SECONDS}: prints the nanoseconds from nothing to the end of a tiny first job. It then repeats the job of the
 * {@code tasks} workload, for that long to warm up and again to measure, and prints the mean nanoseconds of one. A mean
 * over seconds takes in the work that the UI does on its timer.
 */
public final class MonitorJob {
    private static final int TASKS = 10_000;

    private MonitorJob() {}

    public static void main(String[] args) {
        Duration limit = Duration.ofSeconds(Long.parseLong(args[0]));
        long start = System.nanoTime();
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            sc.parallelize(List.of(1, 2)).count();
            System.out.println(System.nanoTime() - start);
            meanNanos(sc, limit);
            System.out.println(meanNanos(sc, limit));
        }
    }

    private static long meanNanos(JavaSparkContext sc, Duration limit) {
        List<Long> records = LongStream.range(0, TASKS).boxed().toList();
        long start = System.nanoTime();
        int jobs = 0;
        do {
            sc.parallelize(records, TASKS).map(record -> Seeded.mix(record)).reduce(Long::sum);
            jobs++;
        } while (System.nanoTime() - start < limit.toNanos());
        return (System.nanoTime() - start) / jobs;
    }
}
