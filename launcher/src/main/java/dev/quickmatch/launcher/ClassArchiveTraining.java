package dev.quickmatch.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * A small job that loads the classes that most jobs load. {@code bin/common.sh} submits it once after each build, and
 * has the JVM keep those classes in an archive from which later JVMs start faster.
 */
public final class ClassArchiveTraining {
    private static final int TIME_LIMIT_SECONDS = 60;

    private ClassArchiveTraining() {}

    public static void main(String[] args) throws IOException {
        // The user's own job waits for this one.
        CompletableFuture.delayedExecutor(TIME_LIMIT_SECONDS, TimeUnit.SECONDS)
                .execute(() -> Runtime.getRuntime().halt(1));
        DriverJvm.main(new String[] {"--master", "local"});

        Path folder = Files.createTempDirectory("quickmatch-training");
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf())) {
            Path text = Files.writeString(folder.resolve("text"), "to be\nor not to be\n");
            JavaPairRDD<String, Long> counts = sc.textFile(text.toString())
                    .flatMap(line -> List.of(line.split(" ", -1)).iterator())
                    .mapToPair(word -> new Tuple2<>(word, 1L))
                    .reduceByKey(Long::sum)
                    .cache();
            counts.join(counts.groupByKey(3))
                    .keys()
                    .filter(word -> !word.isEmpty())
                    .count();
            counts.sortByKey().take(1);
            counts.saveAsTextFile(folder.resolve("counts").toString());
            sc.parallelize(List.of(1, 2)).map(number -> number + 1).reduce(Integer::sum);
        } finally {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(path);
                }
            }
        }
    }
}
