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
            for (int i = 2; i < args.length; i++) {
                drivers.add(line("argument" + (i - 2), args[i]));
            }
            context.parallelize(drivers, 1)
                    .mapPartitions(lines -> {
                        List<String> all = surroundings("executor", alias);
                        all.add(line("variable", System.getenv("ODD")));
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
        try (InputStream in = ReportSurroundings.class.getResourceAsStream("/from-other-jar.txt")) {
            lines.add(line(who + ".jar", new String(in.readAllBytes(), UTF_8)));
        }
        return lines;
    }

    private static String line(String name, String value) {
        return name + "=" + URLEncoder.encode(String.valueOf(value), UTF_8);
    }
}
