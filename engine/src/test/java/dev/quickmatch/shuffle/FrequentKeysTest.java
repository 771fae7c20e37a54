package dev.quickmatch.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import scala.Tuple2;

class FrequentKeysTest {
    @Property(tries = 30, seed = "1")
    void theCommonestKeysShareIsFoundEvenIfItHasAPeriod(
            @ForAll @IntRange(min = 100, max = 200_000) int pairs, @ForAll @IntRange(min = 2, max = 5) int period) {
        FrequentKeys keys = new FrequentKeys();

        keys.watch(IntStream.range(0, pairs)
                        .<Object>mapToObj(n -> new Tuple2<>(n % period == 0 ? "hot" : n, n))
                        .iterator())
                .forEachRemaining(pair -> {});

        assertThat(keys.commonestKey()).isEqualTo("hot");
        assertThat((double) keys.pairs()).isCloseTo(pairs, withinPercentage(1));
        assertThat((double) keys.pairsOfCommonest() / pairs).isCloseTo(1.0 / period, within(0.06));
    }
}
