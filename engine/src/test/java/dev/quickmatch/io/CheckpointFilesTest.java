package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.application.Driver;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reads;
import dev.quickmatch.driver.operations.Sources;
import dev.quickmatch.plan.Op;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
        driver = Driver.start(new Settings(Map.of("spark.master", "local[2]", "spark.app.name", "test")), Set.of());
    }

    @AfterAll
    static void stop() {
        driver.stop(0);
    }

    @Test
    void partitionsComeBackInOrderEmptyOnesIncluded() {
        List<Object> records = Arrays.asList(1, null, "two", new Tuple2<>(3L, List.of(4.0)));

        RddHandle read = read(save("c", Sources.parallelize(driver.rdds(), records, 12)));

        assertThat(read.partitions()).isEqualTo(12);
        assertThat(Actions.<Object>collect(read)).isEqualTo(records);
        assertThat(read(save("none", Sources.empty(driver.rdds()))).partitions())
                .isZero();
    }

    @Test
    void aReusedRecordIsSavedAsItWasAtEachMoment() {
        List<Integer> numbers = IntStream.range(0, 20_000).boxed().toList();
        int[] box = new int[1];
        RddHandle reusing = Sources.parallelize(driver.rdds(), numbers, 2)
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
        Path folder = save("c", Sources.parallelize(driver.rdds(), List.of("a"), 1));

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
        Path folder = save("c", Sources.parallelize(driver.rdds(), List.of(1, 2), 2));
        Path other = save("other", Sources.parallelize(driver.rdds(), List.of(1, 2), 2));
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
        Path folder = save("c", Sources.parallelize(driver.rdds(), List.of(1), 1));
        byte[] manifest = Files.readAllBytes(folder.resolve("_manifest"));
        manifest[7] = 3;
        Files.write(folder.resolve("_manifest"), manifest);

        assertThatThrownBy(() -> Actions.count(read(folder))).hasMessageContainingAll("version 3", "later release");
    }

    private Path save(String name, RddHandle data) {
        driver.rdds().checkpoints().setFolder(temporary.resolve(name).toString());
        data.checkpoint();
        Actions.count(data);
        return Path.of(data.attributes().checkpointFolder.replaceFirst("^file:", ""));
    }

    private static RddHandle read(Path folder) {
        return Reads.checkpoint(driver.rdds(), folder.toString());
    }
}
