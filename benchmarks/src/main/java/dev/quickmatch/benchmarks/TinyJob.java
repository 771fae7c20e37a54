package dev.quickmatch.benchmarks;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Two tasks that do next to nothing, so that all the time is that of getting them to an executor and back. */
public final class TinyJob {
    private TinyJob() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            int sum =
                    context.parallelize(List.of(1, 2, 3, 4), 2).map(n -> n * n).reduce(Integer::sum);
            if (sum != 30) {
                throw new AssertionError("The sum of the squares is " + sum);
            }
        }
    }
}
