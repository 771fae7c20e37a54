package jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;

/** {@code OUTPUT ALIAS ARGUMENT...}: saves what reached the driver and an executor, as {@code name=urlEncodedValue}. */
public final class ReportSurroundings {
    private ReportSurroundings() {}

    public static void main(String[] args) throws IOException {
        SparkConf conf = new SparkConf();
        String alias = args[1];
        try (JavaSparkContext context = new JavaSparkContext(conf)) {
            List<String> drivers = surroundings("driver", alias);
            drivers.add(line("setting", conf.get("spark.odd")));
            drivers.add(line("hadoop", context.hadoopConfiguration().get("odd")));
            for (int i = 2; i < args.length; i++) {
                drivers.add(line("argument" + (i - 2), args[i]));
            }
            context.parallelize(drivers, 1)
                    .mapPartitions(lines -> {
                        List<String> all = surroundings("executor", alias);
                        lines.forEachRemaining(all::add);
                        return all.iterator();
                    })
                    .saveAsTextFile(args[0]);
        }
    }

    private static List<String> surroundings(String who, String alias) throws IOException {
        List<String> lines = new ArrayList<>();
        lines.add(line(who + ".property", System.getProperty("odd")));
        lines.add(line(who + ".file", Files.readString(Path.of(SparkFiles.get(alias)))));
        lines.add(line(who + ".archive", Files.readString(Path.of(SparkFiles.get("unpacked"), "archive.txt"))));
        for (String resource : List.of("jar", "hdfs", "node", "classPath")) {
            try (InputStream in = ReportSurroundings.class.getResourceAsStream("/" + resource + ".txt")) {
                lines.add(line(who + "." + resource, new String(in.readAllBytes(), UTF_8)));
            }
        }
        lines.add(line(who + ".variable", System.getenv("ODD")));
        lines.add(line(who + ".libraryPath", System.getProperty("java.library.path")));
        lines.add(line(who + ".secretVariable", System.getenv("DB_PASSWORD")));
        lines.add(line(who + ".secretProperty", System.getProperty("api.token")));
        lines.add(line(
                who + ".command", ProcessHandle.current().info().commandLine().orElseThrow()));
        System.err.println(who + " was here");
        return lines;
    }

    private static String line(String name, String value) {
        return name + "=" + URLEncoder.encode(String.valueOf(value), UTF_8);
    }
}
