package dev.quickmatch.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Tuple2;

class CacheStoreTest {
    private final MemoryBudget budget = new MemoryBudget(2_500_000, 1);
    private final Set<BlockId> cached = new HashSet<>();
    private static final CacheLevel OBJECTS = new CacheLevel(false, true, false, true, 1);
    private static final CacheLevel OBJECTS_OR_DISK = OBJECTS.withDisk();
    private static final CacheLevel OFF_HEAP = new CacheLevel(true, true, true, false, 1);

    @TempDir
    Path folder;

    private CacheStore store;
    private CacheStore.Use use;

    @BeforeEach
    void start() {
        Codecs codecs = new Codecs(getClass().getClassLoader(), new Settings(Map.of()));
        store = new CacheStore(
                new CacheStore.Setup(budget, codecs, new LocalFolders(List.of(folder)), false, 1_500_000),
                (block, size, now) -> {
                    boolean present = size != null;
                    use = now;
                    if (present) {
                        cached.add(block);
                    } else {
                        assertThat(cached.remove(block)).isTrue();
                    }
                });
        budget.reclaimFrom(store);
    }

    @AfterEach
    void nothingIsLeft() throws IOException {
        store.clear();
        assertThat(budget.usedBytes()).isZero();
        assertThat(store.offHeapBytes).hasValue(0);
        assertThat(files()).isEmpty();
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    private static Object record(int index) {
        return new Tuple2<>(index, new byte[1000]);
    }

    private static void assertWhole(Iterator<Object> records, int megabytes) {
        assertThat(records)
                .toIterable()
                .map(record -> (Object) ((Tuple2<?, ?>) record)._1())
                .isEqualTo(IntStream.range(0, 1000 * megabytes).boxed().toList());
    }

    private void store(BlockId block, int megabytes) {
        store(block, OBJECTS, megabytes);
    }

    /** Caches a partition of about so many megabytes, and checks that all its records come back. */
    private void store(BlockId block, CacheLevel level, int megabytes) {
        try (TaskResources task = new TaskResources(budget)) {
            assertWhole(
                    store.store(block, level, Iterators.range(1000 * megabytes, CacheStoreTest::record), task)
                            .records(),
                    megabytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void read(BlockId block, int megabytes) {
        try (TaskResources task = new TaskResources(budget)) {
            assertWhole(store.read(block, task).orElseThrow(), megabytes);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "false,false,true",
        "false,false,false",
        "false,true,false",
        "true,false,true",
        "true,false,false",
        "true,true,false"
    })
    void aPartitionThatDoesNotFitGoesToDiskIfItMayAndElsePassesThrough(boolean disk, boolean offHeap, boolean objects) {
        store(new BlockId(1, 0), new CacheLevel(disk, true, offHeap, objects, 1), 10);

        assertThat(cached).hasSize(disk ? 1 : 0);
        assertThat(budget.usedBytes()).isZero();
        cached.forEach(block -> read(block, 10));
    }

    @Test
    void anEvictedPartitionMovesToDiskAndCanBePagedOnFromAnyRecord() throws IOException {
        BlockId block = new BlockId(1, 0);
        store(block, OBJECTS_OR_DISK, 2);
        BlockPage first = store.page(block, 0, false).orElseThrow();

        store(new BlockId(2, 0), 2);

        assertThat(files()).hasSize(1);
        read(block, 2);
        BlockPage second = store.page(block, first.records(), false).orElseThrow();
        assertThat(first.records() + second.records()).isEqualTo(2000);
        assertThat(List.of(first.last(), second.last())).containsExactly(false, true);
    }

    @Test
    void offHeapPartitionsCountInTheBudgetAndKeepToTheirOwnLimit() throws IOException {
        store(new BlockId(1, 0), OFF_HEAP, 1);
        assertThat(use.heapBytes()).isZero();
        assertThat(use.offHeapBytes()).isBetween(1_000_000L, budget.usedBytes());

        store(new BlockId(2, 0), OFF_HEAP, 1);

        assertThat(use.offHeapBytes()).isLessThan(1_100_000L);
        assertThat(files()).hasSize(1);
        read(new BlockId(1, 0), 1);
    }

    @Test
    void aPartitionThatIsBeingReadOutlivesItsRemoval() {
        BlockId block = new BlockId(1, 0);
        store(block, OFF_HEAP, 1);
        try (TaskResources task = new TaskResources(budget)) {
            Iterator<Object> records = store.read(block, task).orElseThrow();
            store.remove(1);

            assertWhole(records, 1);
            assertThat(budget.usedBytes()).isZero();
        }
    }

    @Test
    void aCorruptFileIsNoticedAndItsPartitionDropped() throws IOException {
        store(new BlockId(1, 0), new CacheLevel(true, false, false, false, 1), 1);
        try (RandomAccessFile file = new RandomAccessFile(files().get(0).toFile(), "rw")) {
            file.seek(500_000);
            file.writeLong(-1);
        }

        assertThatThrownBy(() -> read(new BlockId(1, 0), 1))
                .isInstanceOf(MissingBlock.class)
                .hasMessageContaining("corrupt");
        assertThat(cached).isEmpty();
    }

    @Test
    void theLeastRecentlyUsedPartitionIsEvicted() {
        store(new BlockId(1, 0), 1);
        store(new BlockId(2, 0), 1);
        read(new BlockId(1, 0), 1);

        store(new BlockId(3, 0), 1);

        assertThat(cached).containsExactlyInAnyOrder(new BlockId(1, 0), new BlockId(3, 0));
    }

    @Test
    void anRddDoesNotEvictItself() {
        IntStream.range(0, 4).forEach(partition -> store(new BlockId(1, partition), 1));

        assertThat(cached).containsExactlyInAnyOrder(new BlockId(1, 0), new BlockId(1, 1));
    }

    @Test
    void whatRecordsShareIsCountedOnce() throws IOException {
        byte[] shared = new byte[1_000_000];
        try (TaskResources task = new TaskResources(budget)) {
            store.store(new BlockId(1, 0), OBJECTS, Iterators.range(10_000, i -> new Tuple2<>(i, shared)), task);
        }

        assertThat(cached).hasSize(1);
        assertThat(budget.usedBytes()).isBetween(1_300_000L, 1_600_000L);
    }

    @Test
    void whatTheJdksHoldersHoldIsCounted() throws IOException {
        try (TaskResources task = new TaskResources(budget)) {
            store.store(
                    new BlockId(1, 0),
                    OBJECTS,
                    Iterators.range(100, i -> Map.entry(i, Optional.of(new byte[100_000]))),
                    task);
        }

        assertThat(cached).isEmpty();
    }
}
