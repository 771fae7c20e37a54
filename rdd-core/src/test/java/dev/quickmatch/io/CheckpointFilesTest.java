package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.Actions;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.driver.Driver;
import dev.quickmatch.driver.Reads;
import dev.quickmatch.driver.Saves;
import dev.quickmatch.driver.Sources;
import dev.quickmatch.plan.Op;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

class CheckpointFilesTest {
    private static Driver driver;

    @TempDir
    Path temporary;

    @BeforeAll
    static void start() {
        driver = Driver.start(new Settings(Map.of("spark.master", "local[2]", "spark.app.name", "test")), "no context");
    }

    @AfterAll
    static void stop() {
        driver.stop(0);
    }

    @Test
    void partitionsComeBackInOrderEmptyOnesIncluded() {
        List<Object> records = Arrays.asList(1, null, "two", new Tuple2<>(3L, List.of(4.0)));

        Dataset read = read(save("c", Sources.parallelize(driver, records, 12)));

        assertThat(read.partitions()).isEqualTo(12);
        assertThat(Actions.<Object>collect(read)).isEqualTo(records);
        assertThat(read(save("none", Sources.empty(driver))).partitions()).isZero();
    }

    @Test
    void aReusedRecordIsSavedAsItWasAtEachMoment() {
        List<Integer> numbers = IntStream.range(0, 20_000).boxed().toList();
        int[] box = new int[1];
        Dataset reusing = Sources.parallelize(driver, numbers, 2)
                .then(
                        new Op.MapRecords(number -> {
                            box[0] = (Integer) number;
                            return box;
                        }),
                        false);

        assertThat(Actions.<int[]>collect(read(save("c", reusing))).stream().map(read -> read[0]))
                .isEqualTo(numbers);
    }

    @Test
    void aCutOrAChangedByteAnywhereIsNoticed() throws IOException {
        Path folder = save("c", Sources.parallelize(driver, List.of("a"), 1));

        for (Path file : List.of(folder.resolve("part-00000"), folder.resolve("_manifest"))) {
            byte[] whole = Files.readAllBytes(file);
            for (int at = 0; at < whole.length; at += 3) {
                byte[] changed = whole.clone();
                changed[at] ^= 1;
                for (byte[] damaged : List.of(changed, Arrays.copyOf(whole, at))) {
                    Files.write(file, damaged);
                    assertThatThrownBy(() -> Actions.count(read(folder)))
                            .hasMessageContaining("The checkpoint file file:" + file);
                }
            }
            Files.write(file, whole);
        }
    }

    @Test
    void aMissingOrMisplacedPartIsNamed() throws IOException {
        Path folder = save("c", Sources.parallelize(driver, List.of(1, 2), 2));
        Path other = save("other", Sources.parallelize(driver, List.of(1, 2), 2));
        Path last = folder.resolve("part-00001");

        for (Path stranger : List.of(folder.resolve("part-00000"), other.resolve("part-00001"))) {
            Files.copy(stranger, last, StandardCopyOption.REPLACE_EXISTING);
            assertThatThrownBy(() -> Actions.count(read(folder))).hasMessageContainingAll("part-00001", "another");
        }
        Files.delete(last);
        assertThatThrownBy(() -> Actions.count(read(folder))).hasMessageContainingAll("part-00001", "missing");
        Files.delete(folder.resolve("_manifest"));
        assertThatThrownBy(() -> Actions.count(read(folder)))
                .isInstanceOf(FileNotFoundException.class)
                .hasMessageContaining("not a finished checkpoint");
    }

    @Test
    void aLaterVersionIsRefused() throws IOException {
        Path folder = save("c", Sources.parallelize(driver, List.of(1), 1));
        byte[] manifest = Files.readAllBytes(folder.resolve("_manifest"));
        manifest[7] = 3;
        Files.write(folder.resolve("_manifest"), manifest);

        assertThatThrownBy(() -> Actions.count(read(folder))).hasMessageContainingAll("version 3", "later release");
    }

    private Path save(String name, Dataset data) {
        Path folder = temporary.resolve(name);
        Saves.checkpoint(data, folder.toString());
        return folder;
    }

    private static Dataset read(Path folder) {
        return Reads.checkpoint(driver, folder.toString());
    }
}
