package dev.quickmatch.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.launcher.JavaModuleOptions;
import org.jspecify.annotations.Nullable;

/** The commands that submit a program to each engine, all on the Java that runs this one. */
final class Commands {
    static final String JAVA_HOME = System.getProperty("java.home");
    static final String JAVA = Path.of(JAVA_HOME, "bin", "java").toString();

    /** Quickmatch gives these to its own JVMs, so Spark and the floor get them too. */
    static final List<String> MEMORY_OPTIONS =
            List.of("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages", "-XX:InitialRAMPercentage=25");

    static final List<String> PARALLEL_COLLECTOR = List.of("-XX:+UseParallelGC", "-XX:NewRatio=4");

    private final @Nullable YarnCluster cluster;
    private final SparkHome spark;

    Commands(@Nullable YarnCluster cluster) throws IOException {
        this.cluster = cluster;
        spark = SparkHome.create(
                Checkout.TARGET.resolve("spark-home"),
                Checkout.jars(cluster == null ? "classpath.txt" : YarnCluster.SPARK_JARS_LIST));
    }

    /** Without the JVM that Spark's own script starts first, and without its web UI. */
    ProcessBuilder spark(List<String> javaOptions, List<String> settings, List<String> arguments) {
        List<String> words = new ArrayList<>(List.of("--conf", "spark.ui.enabled=false"));
        Stream.concat(cluster == null ? Stream.empty() : YarnCluster.SPARK_SETTINGS.stream(), settings.stream())
                .forEach(setting -> words.addAll(List.of("--conf", setting)));
        words.addAll(arguments);
        return sparkClass(javaOptions, "SparkSubmit", words);
    }

    /** {@code main} is a class under {@code org.apache.spark.deploy}. */
    ProcessBuilder sparkClass(List<String> javaOptions, String main, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(javaOptions);
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        // Spark finds the cluster only through its class path.
        command.addAll(
                List.of("-cp", spark.classPath() + (cluster == null ? "" : File.pathSeparator + cluster.confDir())));
        command.add("org.apache.spark.deploy." + main);
        ProcessBuilder builder = isolated(command, arguments);
        builder.environment().putAll(spark.environment());
        builder.environment()
                .put("SPARK_CONF_DIR", spark.folder().resolve("conf").toString());
        return builder;
    }

    ProcessBuilder quickmatch(List<String> settings, List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(Checkout.script("spark-submit")));
        settings.forEach(setting -> command.addAll(List.of("--conf", setting)));
        return isolated(command, arguments);
    }

    /** A script of {@code sbin/}, in the foreground. */
    ProcessBuilder quickmatchDaemon(String script, List<String> arguments) {
        ProcessBuilder builder = isolated(List.of(Checkout.script("../sbin/" + script)), arguments);
        builder.environment().put("SPARK_NO_DAEMONIZE", "");
        return builder;
    }

    /** The loops cannot spill, so they keep their heap whatever the engines get. Spark's jars give them Tuple2. */
    ProcessBuilder floor(List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx4g"));
        command.addAll(PARALLEL_COLLECTOR);
        command.addAll(MEMORY_OPTIONS);
        command.addAll(
                List.of("-cp", Checkout.JAR + File.pathSeparator + spark.classPath(), TimedRuns.class.getName()));
        return isolated(command, arguments);
    }

    /** The user's own settings and cluster reach neither engine. */
    private ProcessBuilder isolated(List<String> command, List<String> arguments) {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(command.stream(), arguments.stream()).toList());
        Map<String, String> environment = builder.environment();
        environment.keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
        environment.put("JAVA_HOME", JAVA_HOME);
        environment.put("SPARK_LOCAL_IP", "127.0.0.1");
        environment.put("SPARK_CONF_DIR", Checkout.TARGET.resolve("no-conf").toString());
        if (cluster != null) {
            environment.put("HADOOP_CONF_DIR", cluster.confDir());
        }
        return builder.redirectErrorStream(true);
    }
}
