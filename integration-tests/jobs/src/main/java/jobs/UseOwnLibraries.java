package jobs;

import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * {@code INPUT OUTPUT CLASS...}: copies a text file, and closes Hadoop's cached file systems now and then. Prints the
 * jars that the classes come from, on the driver and in a task.
 */
public final class UseOwnLibraries {
    private UseOwnLibraries() {}

    public static void main(String[] args) throws Exception {
        List<String> classes = Stream.of(args).skip(2).toList();
        try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
            for (String name : classes) {
                System.out.println("driver: " + jarOf(name));
            }
            context.parallelize(classes, 1)
                    .map(UseOwnLibraries::jarOf)
                    .collect()
                    .forEach(jar -> System.out.println("task: " + jar));

            JavaRDD<String> lines = context.textFile(args[0], 2).map(line -> {
                if (line.endsWith("000")) {
                    FileSystem.get(new Configuration()).close();
                }
                return line;
            });
            lines.count();
            FileSystem.closeAll();
            lines.saveAsTextFile(args[1]);
        }
    }

    private static String jarOf(String className) throws ClassNotFoundException {
        String path = Class.forName(className)
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
