package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.LogisticOnMapReduce;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;

/** The JVM that submits {@link MapReduceBenchmark}'s jobs. It has Hadoop's jars, and neither engine's. */
public final class MapReduceClient {
    private static final int STEPS = 4;

    /** What a cluster needs to run MapReduce at all, then what shortens its pauses and caps its heaps. */
    private static final Map<String, String> SETTINGS = Map.of(
            "mapreduce.framework.name", "yarn",
            "yarn.app.mapreduce.am.env", "JAVA_HOME=" + Commands.JAVA_HOME,
            "mapreduce.admin.user.env", "JAVA_HOME=" + Commands.JAVA_HOME,
            "mapreduce.client.completion.pollinterval", "40",
            "yarn.app.mapreduce.am.scheduler.heartbeat.interval-ms", "25",
            "yarn.app.mapreduce.am.command-opts", "-Xmx512m -XX:+UseParallelGC",
            "mapreduce.map.java.opts", "-Xmx512m -XX:+UseParallelGC",
            "mapreduce.reduce.java.opts", "-Xmx512m -XX:+UseParallelGC",
            "mapreduce.task.io.sort.mb", "1");

    private MapReduceClient() {}

    /** Runs this class beside a mini cluster of its own. It writes each step's nanoseconds as a line of the file. */
    static ProcessBuilder command(Path results) throws IOException {
        return new ProcessBuilder(
                Checkout.script("mini-cluster"),
                "--conf=yarn.nodemanager.aux-services=mapreduce_shuffle",
                "--conf=mapreduce.shuffle.port=0",
                Commands.JAVA,
                "-Xmx1g",
                "-cp",
                Checkout.JAR + File.pathSeparator + Checkout.hadoopClassPath(),
                MapReduceClient.class.getName(),
                results.toString());
    }

    public static void main(String[] args) throws IOException {
        Configuration cluster = new Configuration();
        for (String site : List.of("core", "hdfs", "yarn")) {
            cluster.addResource(new org.apache.hadoop.fs.Path(System.getenv("HADOOP_CONF_DIR"), site + "-site.xml"));
        }
        SETTINGS.forEach(cluster::set);
        cluster.setStrings(
                "mapreduce.application.classpath", Checkout.hadoopClassPath().split(File.pathSeparator, -1));
        Files.write(
                Path.of(args[0]),
                LogisticOnMapReduce.time(cluster, STEPS).stream()
                        .map(Object::toString)
                        .toList());
    }
}
