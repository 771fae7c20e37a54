package dev.quickmatch.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheLevel;
import dev.quickmatch.storage.CacheStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Tuple2;

/** What holds while operations spill, beside their answers. */
class SpillingTest {
    private static Iterator<Object> pairs(int count) {
        return Iterators.range(count, i -> new Tuple2<>(i, i));
    }

    private static Iterator<Object> grouped(TestWorkspace task, Iterator<Object> pairs) {
        return new HashGrouping(task.workspace).group(List.of(pairs));
    }

    /** Their prefixes all tie, and they take about 2.5 MB to sort. */
    private static List<Tuple2<String, Integer>> addresses() {
        return IntStream.range(0, 30_000)
                .mapToObj(i -> new Tuple2<>("https://example.com/" + i * 7919 % 5000, i))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"0, false", "3000000, true"})
    void aSortExceedsItsLimitOnlyOnFreeMemory(long takenBytes, boolean spills) throws IOException {
        try (TestWorkspace task = new TestWorkspace(4_000_000, true)) {
            assertThat(task.budget.tryTakeSpare(takenBytes)).isTrue();
            List<byte[]> chunks = new ArrayList<>();
            ChunkWriter writer = task.workspace.codecs().newEncoder().newWriter(10_000, chunks::add);
            addresses().forEach(writer::write);
            writer.flush();

            Iterator<Object> sorted = ExternalSort.sort(chunks.iterator(), new KeyOrder(null, true), task.workspace);

            assertThat(!task.files().isEmpty()).isEqualTo(spills);
            assertThat(task.budget.usedBytes() - takenBytes > task.budget.structureLimit())
                    .isEqualTo(!spills);
            assertThat(Iterators.toList(sorted))
                    .isEqualTo(addresses().stream()
                            .sorted(Comparator.comparing(Tuple2::_1))
                            .toList());
            task.budget.release(takenBytes);
        }
    }

    @Test
    void aShuffleThatOverflowsPushesOutEarlierOnesAndThenItsOwnNewestOutput() throws IOException {
        try (TestWorkspace task = new TestWorkspace(3_000_000, true)) {
            ShuffleStore store = new ShuffleStore(task.budget);
            List<PartitionedChunks> outputs = new ArrayList<>();
            for (int map = 0; map < 4; map++) {
                PartitionedWriter writer = PartitionedWriter.open(task.workspace, 1);
                writer.write(0, new byte[400_000]);
                outputs.add(writer.finish());
                store.put(map == 0 ? 1 : 2, map, writer);
            }

            assertThat(outputs).map(blocks -> blocks.memoryBytes() > 0).containsExactly(false, true, true, false);
            store.remove(1);
            store.remove(2);
        }
    }

    @Test
    void thousandsOfRunsAreMergedStablyAndFewAtATime() throws IOException {
        List<Tuple2<Integer, Integer>> pairs = IntStream.range(0, 2000)
                .mapToObj(i -> new Tuple2<>(i * 7 % 50, i))
                .toList();
        try (TestWorkspace task = new TestWorkspace(0, true)) {
            Iterator<byte[]> chunks = Iterators.map(
                    pairs.iterator(),
                    pair -> task.workspace
                            .codecs()
                            .encodeOne(new Tuple2<>(pair._1(), new Tuple2<>(pair._2(), new byte[500])))
                            .get(0));

            Iterator<Object> sorted = ExternalSort.sort(chunks, new KeyOrder(null, true), task.workspace);

            assertThat(sorted.hasNext()).isTrue();
            assertThat(task.files()).hasSizeBetween(2, 64);
            assertThat(Iterators.toList(sorted))
                    .<Object>map(pair -> Pairs.of(Pairs.of(pair)._2())._1())
                    .isEqualTo(pairs.stream()
                            .sorted(Comparator.comparing(Tuple2::_1))
                            .map(Tuple2::_2)
                            .toList());
            assertThat(task.files()).isEmpty();
        }
    }

    @Test
    void aShuffleWiderThanItsBuffersKeepsEachPartitionInOrder() throws IOException {
        int partitions = 5000;
        try (TestWorkspace task = new TestWorkspace(4_000_000, true)) {
            PartitionedWriter writer = PartitionedWriter.open(task.workspace, partitions);
            IntStream.range(0, 3 * partitions).forEach(i -> writer.write(i % partitions, i));
            PartitionedChunks blocks = writer.finishOnDisk();

            for (int p = 0; p < partitions; p += 37) {
                assertThat(blocks.records(p, task.workspace))
                        .toIterable()
                        .containsExactly(p, p + partitions, p + 2 * partitions);
            }
        }
    }

    @Test
    void finishedBucketsLeaveNothingWithTheTask() throws IOException {
        try (TestWorkspace task = new TestWorkspace(100_000, true)) {
            assertThat(Iterators.toList(grouped(task, pairs(20_000)))).hasSize(20_000);

            assertThat(task.workspace.resources().openCount()).isZero();
            assertThat(task.workspace.resources().isOrderUnrepeatable()).isFalse();
        }
    }

    @Test
    void largeGroupsWhoseKeysHaveEqualHashesAreParted() throws IOException {
        List<String> keys = List.of("AaAa", "AaBB", "BBAa", "BBBB");
        try (TestWorkspace task = new TestWorkspace(20_000, true)) {
            Iterator<Object> groups = grouped(task, Iterators.range(8000, i -> new Tuple2<>(keys.get(i % 4), i)));

            assertThat(Iterators.toList(groups))
                    .map(group -> (Object) Pairs.of(group)._2())
                    .hasSize(4)
                    .allMatch(values -> values instanceof StoredGroup stored && stored.size() == 2000);
        }
    }

    @Test
    void onlyATableThatOthersStarveDisturbsTheOrder() throws IOException {
        try (TestWorkspace task = new TestWorkspace(1_000_000, true);
                TaskResources others = new TaskResources(task.budget)) {
            others.reserveUnlimited(1).tryResize(1_000_000);
            others.reserveTable().tryResize(250_000);
            assertThat(task.workspace.resources().reserveBuffer().tryResize(200_000))
                    .isFalse();
            assertThat(task.workspace.resources().isOrderUnrepeatable()).isFalse();

            assertThat(Iterators.toList(grouped(task, pairs(2000)))).hasSize(2000);

            assertThat(task.workspace.resources().isOrderUnrepeatable()).isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void aPartitionBeingCachedGivesWayToItsTasksTables(boolean disk, boolean objects) throws IOException {
        try (TestWorkspace task = new TestWorkspace(4_000_000, true)) {
            Workspace workspace = task.workspace;
            CacheStore cache = new CacheStore(
                    new CacheStore.Setup(task.budget, workspace.codecs(), workspace.folders(), false, 0),
                    (block, size, use) -> {});
            List<Boolean> granted = new ArrayList<>();
            Iterator<Object> records = Iterators.range(3700, i -> {
                for (int table = 0; i == 3600 && table < 3; table++) {
                    granted.add(workspace.resources().reserveTable().tryResize(workspace.structureLimit()));
                }
                return new Tuple2<>(i, new byte[1000]);
            });

            CacheStore.Stored stored = cache.store(
                    new BlockId(1, 0), new CacheLevel(disk, true, false, objects, 1), records, workspace.resources());

            assertThat(granted).containsExactly(true, true, true);
            assertThat(stored.cached()).isEqualTo(disk);
            assertThat(Iterators.toList(stored.records()))
                    .<Object>map(pair -> Pairs.of(pair)._1())
                    .isEqualTo(IntStream.range(0, 3700).boxed().toList());
            cache.clear();
        }
    }

    @Test
    void aFullDiskIsNamedAndCannotBeSwallowed() throws IOException {
        Path full = Path.of("/dev/full");
        assumeTrue(Files.exists(full));
        try (TestWorkspace task = new TestWorkspace(100_000, true)) {
            Files.createSymbolicLink(task.workspace.folders().newPath("probe").resolveSibling("blocks-1"), full);

            assertThatThrownBy(() -> grouped(task, pairs(20_000)))
                    .hasMessageContainingAll("blocks-1", "spark.local.dir");

            assertThatThrownBy(task.workspace.resources()::checkNothingLost).hasMessageContaining("Make room");
        }
    }
}
