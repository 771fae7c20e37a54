package dev.quickmatch.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyReservoirTest {
    @Test
    void aSampleOfLargeKeysIsBoundedInBytesAndStillUniform() {
        KeyReservoir reservoir = new KeyReservoir(300, 1_000_000, 1);
        IntStream.range(0, 4000).forEach(i -> reservoir.offer(i / 1000 + "k".repeat(10_000)));

        KeyRangePartitioner.Sample sample = reservoir.sample();

        assertThat(sample.keys()).hasSizeBetween(90, 100);
        assertThat(Math.round(sample.weight() * sample.keys().size())).isEqualTo(4000);
        for (String quarter : new String[] {"0", "1", "2", "3"}) {
            assertThat(sample.keys())
                    .filteredOn(key -> ((String) key).startsWith(quarter))
                    .hasSizeBetween(12, 38);
        }
    }

    @Test
    void partitionsWhoseShareHoldsNoKeyGiveOneByChance() {
        int keys = IntStream.range(0, 1000)
                .map(partition -> {
                    KeyReservoir reservoir = new KeyReservoir(2, 1000, partition);
                    reservoir.offer(new byte[10_000]);
                    return reservoir.sample().keys().size();
                })
                .sum();

        assertThat(keys).isBetween(60, 140);
    }
}
