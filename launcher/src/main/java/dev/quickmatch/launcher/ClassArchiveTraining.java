package dev.quickmatch.launcher;

import dev.quickmatch.config.Settings;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Network;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.net.Secret;
import dev.quickmatch.protocol.ToExecutor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
        exchangeAMessage();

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

    /** Every process of an application on a cluster begins by connecting to another. */
    private static void exchangeAMessage() {
        record Arrival(CompletableFuture<Boolean> done) implements Receiver<ToExecutor> {
            @Override
            public void receive(ToExecutor message) {
                done.complete(true);
            }

            @Override
            public void closed(String reason) {
                done.complete(false);
            }
        }
        Arrival server = new Arrival(new CompletableFuture<>());
        Settings settings = new Settings(Map.of());
        try (Network network = new Network(Secret.generate(), settings)) {
            int port = network.listen(new Address("127.0.0.1", 0), ToExecutor.class, ToExecutor.class, peer -> server);
            network.connect(new Address("127.0.0.1", port), ToExecutor.class, ToExecutor.class, server)
                    .send(new ToExecutor.ApplicationSettings(settings, List.of()));
            server.done().join();
        } catch (IOException e) {
            System.err.println("The network's classes are left out: " + e);
        }
    }
}
