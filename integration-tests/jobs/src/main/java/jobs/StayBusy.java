package jobs;

import java.io.File;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code SIGNALS}: loses an executor in its first job, prints the web UI's address, and then runs a stage of many short tasks
 * until that is killed. It ends when the file {@code SIGNALS/exit} exists.
 */
public final class StayBusy {
    private StayBusy() {}

    public static void main(String[] args) throws Exception {
        String signals = args[0];
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            boolean hasProcesses = context.master().startsWith("local-cluster");
            context.parallelize(List.of(1, 2, 3, 4), 4)
                    .keyBy(n -> n)
                    .cache()
                    .groupByKey(1)
                    .foreach(group -> {
                        if (hasProcesses && new File(signals, "died").createNewFile()) {
                            Runtime.getRuntime().halt(7);
                        }
                    });
            System.out.println(context.sc().uiWebUrl().get());
            try {
                context.parallelize(List.of(1), 3_000).foreachPartition(none -> Thread.sleep(100));
            } catch (Exception killed) {
                System.out.println(killed.getMessage());
            }
            for (int tries = 0; tries < 6_000 && !new File(signals, "exit").exists(); tries++) {
                Thread.sleep(50);
            }
        }
    }
}
