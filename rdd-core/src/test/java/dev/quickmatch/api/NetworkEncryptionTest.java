package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class NetworkEncryptionTest {
    @Test
    void executorProcessesShuffleWithEncryptionOn() {
        SparkConf conf = new SparkConf()
                .setMaster("local-cluster[2,1,512]")
                .setAppName("encrypted")
                .set("spark.network.crypto.enabled", "true");
        try (JavaSparkContext context = new JavaSparkContext(conf)) {
            Map<Integer, Integer> counts = context.parallelize(
                            IntStream.range(0, 30_000).boxed().toList(), 4)
                    .mapToPair(number -> new Tuple2<>(number % 3, 1))
                    .reduceByKey(Integer::sum)
                    .collectAsMap();

            assertThat(counts).isEqualTo(Map.of(0, 10_000, 1, 10_000, 2, 10_000));
        }
    }
}
