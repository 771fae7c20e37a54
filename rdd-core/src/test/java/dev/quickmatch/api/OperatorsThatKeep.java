package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.StorageLevels;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** Storage levels and checkpoints. */
public interface OperatorsThatKeep extends OperatorsFixture {
    private JavaRDD<String> counted(LongAccumulator calls) {
        return numbers(30_000, 3).map(n -> {
            calls.add(1);
            return "record " + n;
        });
    }

    /** A value that differs each time that it is computed. */
    private JavaRDD<Long> stamps() {
        return numbers(3000, 3).map(n -> System.nanoTime());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "NONE",
                "MEMORY_ONLY",
                "MEMORY_ONLY_SER_2",
                "DISK_ONLY_3",
                "MEMORY_AND_DISK_2",
                "MEMORY_AND_DISK_SER",
                "OFF_HEAP"
            })
    default void everyLevelGivesTheRecordsAndThoseWithDiskNeverRecompute(String name) {
        StorageLevel level = StorageLevel.fromString(name);
        JavaPairRDD<String, Long> kept = numbers(30_000, 3)
                .mapToPair(n -> new Tuple2<>("record " + n, System.nanoTime()))
                .persist(level);

        List<Tuple2<String, Long>> first = kept.collect();

        assertThat(kept.keys().collect())
                .isEqualTo(
                        Operators.range(30_000).stream().map(n -> "record " + n).toList());
        assertThat(kept.getStorageLevel()).isSameAs(level);
        assertThat(!level.useDisk() || kept.collect().equals(first)).isTrue();
        assertThat(kept.unpersist().collect().equals(first)).isFalse();
    }

    @Test
    default void aPersistedRddIsListedAndKeepsItsLevel() {
        JavaRDD<Integer> kept = numbers(3, 1).persist(StorageLevels.create(true, false, false, false, 5));

        assertThat(sc().getPersistentRDDs()).containsKey(kept.id());
        assertThatThrownBy(kept::cache)
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("5x Replicated");
        assertThat(kept.unpersist().persist().getStorageLevel()).isEqualTo(StorageLevel.MEMORY_ONLY());
    }

    @Test
    default void aCheckpointIsComputedOnceAndReplacesTheLineage(@TempDir Path folder) {
        sc().setCheckpointDir(folder.toString());
        LongAccumulator calls = sc().sc().longAccumulator();
        JavaPairRDD<Integer, Iterable<String>> groups = counted(calls)
                .groupBy(String::length, 2)
                .mapValues(group -> {
                    calls.add(1_000_000);
                    return group;
                });
        groups.checkpoint();
        assertThat(groups.isCheckpointed()).isFalse();

        assertThat(groups.join(groups).count() + groups.count()).isEqualTo(10);

        assertThat(calls.value()).isEqualTo(5_030_000);
        assertThat(groups.partitioner().isPresent()).isTrue();
        assertThat(groups.toDebugString()).hasLineCount(1).contains("checkpointed");
        assertThat(groups.getCheckpointFile().get()).contains(folder.toString());
        assertThat(sc().checkpointFile(groups.getCheckpointFile().get()).count())
                .isEqualTo(5);
    }

    @Test
    default void aLocalCheckpointKeepsAllPartitionsUntilItIsUnpersisted() {
        JavaRDD<Long> stamps = stamps();
        stamps.rdd().localCheckpoint();

        long first = stamps.first();
        long now = System.nanoTime();

        assertThat(stamps.collect()).hasSize(3000).startsWith(first).allMatch(stamp -> stamp < now);
        assertThat(stamps.toDebugString()).hasLineCount(1);
        assertThatThrownBy(() -> stamps.unpersist().count())
                .hasMessageContainingAll("localCheckpoint", "OperatorsThatKeep.java");
    }
}
