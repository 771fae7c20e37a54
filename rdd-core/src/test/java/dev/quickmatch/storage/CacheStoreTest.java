package dev.quickmatch.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class CacheStoreTest {
    private final MemoryBudget budget = new MemoryBudget(2_500_000, 1);
    private final Set<BlockId> cached = new HashSet<>();
    private final CacheStore store = new CacheStore(
            budget,
            (block, present) -> assertThat(present ? cached.add(block) : cached.remove(block))
                    .isTrue());

    @BeforeEach
    void letTheBudgetEvict() {
        budget.reclaimFrom(store);
    }

    /** Caches a partition of about so many megabytes, and checks that all its records come back. */
    private void store(BlockId block, int megabytes) {
        try (TaskResources task = new TaskResources(budget)) {
            assertThat(store.store(block, Iterators.range(1000 * megabytes, i -> new byte[1000]), task))
                    .toIterable()
                    .hasSize(1000 * megabytes);
        }
    }

    @Test
    void theLeastRecentlyUsedPartitionIsEvicted() {
        store(new BlockId(1, 0), 1);
        store(new BlockId(2, 0), 1);
        try (TaskResources task = new TaskResources(budget)) {
            assertThat(store.read(new BlockId(1, 0), 990, task).orElseThrow())
                    .toIterable()
                    .hasSize(10);
        }

        store(new BlockId(3, 0), 1);

        assertThat(cached).containsExactlyInAnyOrder(new BlockId(1, 0), new BlockId(3, 0));
    }

    @Test
    void aDatasetDoesNotEvictItself() {
        IntStream.range(0, 4).forEach(partition -> store(new BlockId(1, partition), 1));

        assertThat(cached).containsExactlyInAnyOrder(new BlockId(1, 0), new BlockId(1, 1));
    }

    @Test
    void aPartitionThatDoesNotFitPassesThroughAndKeepsNoMemory() {
        store(new BlockId(1, 0), 10);

        assertThat(cached).isEmpty();
        assertThat(budget.usedBytes()).isZero();
    }

    @Test
    void whatRecordsShareIsCountedOnce() {
        byte[] shared = new byte[1_000_000];
        try (TaskResources task = new TaskResources(budget)) {
            store.store(new BlockId(1, 0), Iterators.range(10_000, i -> new Tuple2<>(i, shared)), task);
        }

        assertThat(cached).hasSize(1);
        assertThat(budget.usedBytes()).isBetween(1_300_000L, 1_600_000L);
    }

    @Test
    void whatTheJdksHoldersHoldIsCounted() {
        try (TaskResources task = new TaskResources(budget)) {
            store.store(
                    new BlockId(1, 0), Iterators.range(100, i -> Map.entry(i, Optional.of(new byte[100_000]))), task);
        }

        assertThat(cached).isEmpty();
    }
}
