package jobs;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;

/** Reads the shared file of the given name and creates the given class, on the driver and in a task. */
public final class UseShippedFiles {
    private UseShippedFiles() {}

    public static void main(String[] args) throws Exception {
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            System.out.println("driver: " + use(args[0], args[1]));
            System.out.println("task: "
                    + sc.parallelize(List.of(args[0]), 1)
                            .map(file -> use(file, args[1]))
                            .first());
        }
    }

    private static String use(String file, String className) throws Exception {
        return Files.readString(Path.of(SparkFiles.get(file))) + ", "
                + Class.forName(className).getConstructor().newInstance();
    }
}
