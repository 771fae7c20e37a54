package jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code CLASS FILE...}: reads the shared files and creates the class, on the driver and in a task. */
public final class UseShippedFiles {
    private UseShippedFiles() {}

    public static void main(String[] args) throws Exception {
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            System.out.println("driver: " + use(args));
            System.out.println("task: "
                    + sc.parallelize(List.of(1), 1).map(one -> use(args)).first());
        }
    }

    private static String use(String[] args) throws Exception {
        StringBuilder found = new StringBuilder();
        for (int i = 1; i < args.length; i++) {
            found.append(Files.readString(Path.of(SparkFiles.get(args[i])))).append(", ");
        }
        return found.append(Class.forName(args[0]).getConstructor().newInstance())
                .toString();
    }
}
