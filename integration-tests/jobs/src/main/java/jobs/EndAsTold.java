package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code HOW}: ends in one of the ways that a program can. */
public final class EndAsTold {
    private EndAsTold() {}

    public static void main(String[] args) throws InterruptedException {
        switch (args[0]) {
            case "return-without-context" -> {}
            case "exit-0-without-stop" -> {
                count(new JavaSparkContext(new SparkConf()));
                System.exit(0);
            }
            case "sleep" -> {
                count(new JavaSparkContext(new SparkConf()));
                Thread.sleep(120_000);
            }
            case "return-without-stop" -> count(new JavaSparkContext(new SparkConf()));
            case "exit-3-after-stop" -> {
                new JavaSparkContext(new SparkConf()).stop();
                System.exit(3);
            }
            case "throw-in-task" -> {
                try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
                    context.parallelize(List.of(7), 1).foreach(record -> {
                        throw new IllegalStateException("record " + record + " is bad");
                    });
                }
            }
            case "return-after-two-contexts" -> {
                for (String memory : List.of("128m", "192m")) {
                    try (JavaSparkContext context =
                            new JavaSparkContext(new SparkConf().set("spark.executor.memory", memory))) {
                        count(context);
                    }
                }
            }
            case "never" -> {
                try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
                    count(context);
                    System.out.println("running");
                    context.parallelize(List.of(1), 1).foreach(record -> Thread.sleep(Long.MAX_VALUE));
                }
            }
            default -> throw new IllegalArgumentException(args[0]);
        }
    }

    private static void count(JavaSparkContext context) {
        long count = context.parallelize(List.of(1, 2, 3), 2).count();
        if (count != 3) {
            throw new AssertionError("Counted " + count);
        }
    }
}
