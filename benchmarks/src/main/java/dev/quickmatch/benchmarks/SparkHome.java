package dev.quickmatch.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Spark installation made of links to Maven's jars. Spark needs this layout to start executor processes. */
record SparkHome(Path folder) {
    /** Spark's default logs several lines for each task, which would count against it. */
    private static final String QUIET_LOGS = """
            rootLogger.level = warn
            rootLogger.appenderRef.stderr.ref = console
            appender.console.type = Console
            appender.console.name = console
            appender.console.target = SYSTEM_ERR
            """;

    static SparkHome create(Path folder, List<Path> jars) throws IOException {
        Path links = Files.createDirectories(folder.resolve("jars"));
        try (DirectoryStream<Path> old = Files.newDirectoryStream(links)) {
            for (Path link : old) {
                Files.delete(link);
            }
        }
        for (Path jar : jars) {
            Files.createSymbolicLink(links.resolve(jar.getFileName()), jar);
        }
        Files.writeString(Files.createDirectories(folder.resolve("conf")).resolve("log4j2.properties"), QUIET_LOGS);
        Files.writeString(folder.resolve("RELEASE"), "");
        return new SparkHome(folder);
    }

    static String version() {
        return org.apache.spark.package$.MODULE$.SPARK_VERSION();
    }

    String classPath() {
        return folder.resolve("conf") + File.pathSeparator + folder.resolve("jars") + File.separator + "*";
    }

    Map<String, String> environment() {
        return Map.of("SPARK_HOME", folder.toString(), "SPARK_SCALA_VERSION", "2.13");
    }
}
