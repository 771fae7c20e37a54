package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The options of every JVM that runs a driver or an executor. */
public final class JvmOptions {
    /** What Hadoop's own scripts open, and jobs that reflect on the JDK expect. The engine itself needs none. */
    private static final List<String> OPENED = List.of(
            "java.io",
            "java.lang",
            "java.lang.invoke",
            "java.lang.reflect",
            "java.net",
            "java.nio",
            "java.util",
            "java.util.concurrent",
            "java.util.concurrent.atomic",
            "sun.nio.ch");

    /** For a JVM that does little but start, and then waits: these make it start sooner. */
    public static final List<String> BRIEF = List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1");

    private JvmOptions() {}

    /** The heap, our defaults, and then the user's options, which override them. Valid on Java 17 and later. */
    public static List<String> of(long heapMib, List<String> userOptions) {
        for (String option : userOptions) {
            if (option.startsWith("-Xmx")) {
                throw new UsageException("The Java option " + option
                        + " is not allowed: set the heap with --driver-memory or --executor-memory.");
            }
        }
        List<String> options = new ArrayList<>();
        options.add("-Xmx" + heapMib + "m");
        options.add("-XX:+IgnoreUnrecognizedVMOptions");
        // The JVM prints its own warnings on standard output, which belongs to the program.
        options.add("-Xlog:disable");
        options.add("-Xlog:all=error:stderr");
        if (!choosesCollector(userOptions)) {
            options.add("-XX:+UseParallelGC");
            // Every page of the young generation is touched sooner or later, and caches need the old one.
            options.add("-XX:NewRatio=4");
        }
        // Where Linux offers them on request, they make the first touch of the heap many times cheaper.
        options.add("-XX:+UseTransparentHugePages");
        // The whole heap at once, if the machine has room. To grow, it would go through full collections.
        options.add("-XX:InitialRAMPercentage=25");
        options.add("--enable-native-access=ALL-UNNAMED");
        options.add("--sun-misc-unsafe-memory-access=allow");
        OPENED.forEach(name -> options.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        options.addAll(userOptions);
        return options;
    }

    /** Whether a JVM must set this property itself, since {@code ps} shows a command line to anyone. */
    public static boolean isSecretProperty(String option) {
        return option.startsWith("-D") && Redaction.isSecretOption(option);
    }

    /** Those among the options, by name. */
    public static Map<String, String> secretProperties(List<String> options) {
        Map<String, String> properties = new LinkedHashMap<>();
        for (String option : options) {
            if (isSecretProperty(option)) {
                int equals = option.indexOf('=');
                properties.put(option.substring("-D".length(), equals), option.substring(equals + 1));
            }
        }
        return properties;
    }

    /** A JVM that is given two collectors does not start. */
    public static boolean choosesCollector(List<String> options) {
        return options.stream().anyMatch(option -> option.matches("-XX:\\+Use\\w+GC"));
    }
}
