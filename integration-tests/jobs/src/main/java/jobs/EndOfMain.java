package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Ends in the way that its argument names, and never stops its context. */
public final class EndOfMain {
    private EndOfMain() {}

    public static void main(String[] args) {
        JavaRDD<String> words = new JavaSparkContext(new SparkConf()).parallelize(List.of("1", "two"), 2);
        switch (args[0]) {
            case "exit" -> System.exit(7);
            case "throw" -> words.map(Integer::parseInt).collect();
            case "leave-a-thread" -> {
                Thread main = Thread.currentThread();
                new Thread(() -> countAfter(main, words)).start();
            }
            default -> throw new IllegalArgumentException(args[0]);
        }
    }

    private static void countAfter(Thread main, JavaRDD<String> words) {
        try {
            main.join();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        System.out.println("counted " + words.count());
    }
}
