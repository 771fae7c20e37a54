package dev.quickmatch.benchmarks.workloads;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class SortTest {
    @Test
    void theDigestSeesOrderButNotPartitionBoundaries() {
        assertThat(digest("ab", "", "cd")).isEqualTo(digest("abc", "d"));
        assertThat(digest("ab", "cd")).isNotIn(digest("ba", "cd"), digest("cd", "ab"), digest("ab", "c"));
    }

    /** Each letter is a record. */
    private static Answer digest(String... partitions) {
        return Sort.Digest.ofAll(Arrays.stream(partitions)
                .map(letters -> Sort.Digest.of(letters.chars()
                        .mapToObj(letter -> new Tuple2<>(Character.toString(letter), "value"))
                        .iterator()))
                .toList());
    }
}
