package dev.quickmatch.memory;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Tuple2;

@Timeout(120)
class DiskEncryptionTest {
    private static final String KEY = "spark.io.encryption.enabled";
    private static final String MARKER = "a marker that is easy to find";
    private static final int RECORDS = 20_000;

    @TempDir
    Path root;

    private ChunkFile encryptedFile() throws IOException {
        return new LocalFolders(List.of(root), new Settings(Map.of(KEY, "true"))).newChunkFile("chunks");
    }

    @Test
    void chunksOfAnyLengthComeBackFromAnyPositionAndTheWritersArraysAreUnchanged() throws IOException {
        Random random = new Random(1);
        ChunkFile file = encryptedFile();
        for (int count : new int[] {1, 0, 300, 7}) {
            List<byte[]> chunks = new ArrayList<>();
            for (int tag = 0; tag < count; tag++) {
                byte[] chunk = new byte[random.nextInt(count == 7 ? 700_000 : 50)];
                random.nextBytes(chunk);
                chunks.add(chunk);
                file.add(tag, chunk);
            }
            FileSection section = file.endSection();

            for (int tag = count - 1; tag >= 0; tag--) {
                assertThat(section.regionsOf(tag).get(0).read()).isEqualTo(chunks.get(tag));
            }
        }
    }

    @Test
    void equalBytesNeverLookEqualOnDisk() throws IOException {
        Set<String> blocks = new HashSet<>();
        for (int i = 0; i < 2; i++) {
            ChunkFile file = encryptedFile();
            file.add(0, new byte[600_000]);
            file.add(1, new byte[600_000]);
            String stored = Files.readString(file.endSection().file(), ISO_8859_1);
            for (int at = 0; at < 1_200_000; at += 16) {
                blocks.add(stored.substring(at, at + 16));
            }
        }

        assertThat(blocks.size()).isEqualTo(2 * 1_200_000 / 16);
    }

    @Test
    void damageToAnEncryptedFileIsNamed() throws IOException {
        ChunkFile file = encryptedFile();
        file.add(0, new byte[100]);
        FileSection section = file.endSection();
        byte[] stored = Files.readAllBytes(section.file());
        stored[50] ^= 1;
        Files.write(section.file(), stored);

        assertThatThrownBy(() -> section.entry(0).region().read()).hasMessageContaining(section.file() + " is corrupt");
    }

    /** The files are read from inside the last task, while its spills still exist. */
    @ParameterizedTest
    @CsvSource({"cache,false", "cache,true", "group,false", "group,true", "sort,false", "sort,true", "join,true"})
    void recordsCanBeReadOnDiskOnlyWithoutEncryption(String operation, boolean encrypted) {
        SparkConf conf = new SparkConf()
                .set(KEY, String.valueOf(encrypted))
                .set("spark.local.dir", root.toString())
                .set("spark.shuffle.compress", "false")
                .set("quickmatch.memory.budget", "400k");
        try (JavaSparkContext sc = new JavaSparkContext("local", "encryption", conf)) {
            JavaPairRDD<Integer, String> pairs = sc.parallelize(
                            IntStream.range(0, RECORDS).boxed().toList(), 2)
                    .mapToPair(n -> new Tuple2<>(n, MARKER + n));
            JavaPairRDD<Integer, String> stored = switch (operation) {
                case "cache" -> pairs.persist(StorageLevel.DISK_ONLY());
                case "group" -> pairs.groupByKey(1).flatMapValues(Iterable::iterator);
                case "sort" -> pairs.sortByKey(false, 1);
                default -> pairs.join(pairs, 1).mapValues(Tuple2::_2);
            };
            String folder = root.toString();

            assertThat(stored.filter(pair -> pair._2().equals(MARKER + pair._1()))
                            .count())
                    .isEqualTo(RECORDS);
            String seen = stored.map(pair -> textOfFiles(folder)).first();
            assertThat(seen.length()).isGreaterThan(RECORDS * MARKER.length() / 2);
            assertThat(seen.contains(MARKER)).isEqualTo(!encrypted);
        }
    }

    private static String textOfFiles(String folder) throws IOException {
        StringBuilder text = new StringBuilder();
        try (Stream<Path> paths = Files.walk(Path.of(folder))) {
            for (Path file : paths.filter(Files::isRegularFile).toList()) {
                text.append(Files.readString(file, ISO_8859_1));
            }
        }
        return text.toString();
    }
}
