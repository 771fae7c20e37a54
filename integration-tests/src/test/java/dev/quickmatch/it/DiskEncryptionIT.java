package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class DiskEncryptionIT extends OnExecutorProcesses {
    private static final String MARKER = "a marker that is easy to find";
    private static final int RECORDS = 100_000;

    @Test
    void executorsShareShufflesAndReplicasThatNoOneCanReadFromTheirDisks() throws Exception {
        cluster(
                2,
                1,
                "spark.io.encryption.enabled=true",
                "spark.shuffle.compress=false",
                "quickmatch.memory.budget=1m");
        JavaPairRDD<Integer, String> sorted = numbers(RECORDS, 4)
                .mapToPair(n -> new Tuple2<>(n, MARKER + n))
                .sortByKey()
                .persist(StorageLevel.DISK_ONLY_2());

        assertThat(sorted.count()).isEqualTo(RECORDS);
        assertThat(sorted.filter(pair -> pair._2().equals(MARKER + pair._1())).count())
                .isEqualTo(RECORDS);

        StringBuilder stored = new StringBuilder();
        try (Stream<Path> paths = Files.walk(Path.of(sc.getConf().get("spark.local.dir")))) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                stored.append(Files.readString(file, ISO_8859_1));
            }
        }
        assertThat(stored.length()).isGreaterThan(2 * RECORDS * MARKER.length());
        assertThat(stored.indexOf(MARKER)).isEqualTo(-1);
    }
}
