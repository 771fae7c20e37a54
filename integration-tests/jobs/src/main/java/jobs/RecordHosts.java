package jobs;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code INPUT OUTPUT}: saves a line {@code partition host} for each task that reads the input. */
public final class RecordHosts {
    private RecordHosts() {}

    public static void main(String[] args) {
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            context.textFile(args[0])
                    .mapPartitions(lines -> {
                        lines.forEachRemaining(line -> {});
                        return List.of(TaskContext.getPartitionId() + " " + System.getenv("NM_HOST"))
                                .iterator();
                    })
                    .saveAsTextFile(args[1]);
        }
    }
}
