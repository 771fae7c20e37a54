package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaDoubleRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.partial.BoundedDouble;
import org.apache.spark.partial.PartialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Selections, statistics and estimates. */
public interface OperatorsThatSummarise extends OperatorsFixture {
    @Test
    default void topAndTakeOrderedSelectAcrossPartitions() {
        JavaRDD<Integer> shuffled = numbers(5000, 4).map(n -> n * 7919 % 5000);

        assertThat(shuffled.top(3)).containsExactly(4999, 4998, 4997);
        assertThat(shuffled.takeOrdered(700)).isEqualTo(Operators.range(700));
        assertThat(shuffled.takeOrdered(Integer.MAX_VALUE)).hasSize(5000);
        assertThat(shuffled.min(Comparator.reverseOrder())).isEqualTo(4999);
    }

    @Test
    default void aComparatorThatIsNotSerialisableFailsAtTheCallWithItsCast() {
        Comparator<Integer> plain = (a, b) -> b - a;
        JavaRDD<Integer> some = numbers(4, 2);

        assertThat(List.<Runnable>of(
                        () -> some.top(1, plain),
                        () -> some.max(plain),
                        () -> keyed(4, 2).repartitionAndSortWithinPartitions(new HashPartitioner(1), plain)))
                .allSatisfy(call -> assertThatThrownBy(call::run)
                        .hasMessageContainingAll("OperatorsThatSummarise.java:", "& Serializable"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    default void aTreeMergesInTheOrderOfThePartitions(int depth) {
        JavaRDD<String> digits = numbers(30, 40).map(n -> n + ",");
        String all = String.join("", digits.collect());

        assertThat(digits.treeReduce(String::concat, depth)).isEqualTo(all);
        assertThat(digits.treeAggregate("", String::concat, String::concat, depth, true))
                .isEqualTo(all);
    }

    @Test
    default void statisticsStayAccurateFarFromZero() {
        JavaDoubleRDD values = numbers(1001, 7).mapToDouble(n -> 1e12 + n);

        assertThat(values.mean()).isCloseTo(1e12 + 500, within(1e-2));
        assertThat(values.variance()).isCloseTo((1001.0 * 1001 - 1) / 12, withinPercentage(1e-3));
        assertThat(values.histogram(4)._2()).containsExactly(250, 250, 250, 251);
        assertThat(values.histogram(new double[] {0, 1e12 + 1, 1e12 + 10})).containsExactly(1, 10);
    }

    @Test
    default void distinctCountsAreExactWhenSmallAndCloseWhenLarge() {
        assertThat(numbers(1000, 3).map(n -> n % 50).countApproxDistinct(0.05)).isEqualTo(50);
        for (int count : new int[] {2000, 20_000, 300_000}) {
            JavaRDD<String> texts = numbers(3, 3)
                    .flatMap(part ->
                            IntStream.range(0, count).mapToObj(n -> "user" + n).iterator());
            assertThat(texts.countApproxDistinct(0.01)).isCloseTo(count, withinPercentage(3));
        }
        assertThat(keyed(20_000, 2).countApproxDistinctByKey(0.02).values().collect())
                .hasSize(2)
                .allSatisfy(count -> assertThat(count).isCloseTo(10_000, withinPercentage(6)));
    }

    @Test
    default void anEstimateComesFromTheFinishedPartitionsAndTheJobGoesOn(@TempDir Path folder) throws IOException {
        String gate = folder.resolve("gate").toString();
        JavaRDD<Integer> lastOneStuck = numbers(1000, 10).filter(n -> {
            while (n == 999 && !Files.exists(Path.of(gate))) {
                Thread.sleep(10);
            }
            return n % 7 != 0;
        });

        PartialResult<BoundedDouble> count = lastOneStuck.countApprox(0);
        for (long millis = 100; Double.isInfinite(count.initialValue().high()); millis *= 2) {
            sc().cancelAllJobs();
            count = lastOneStuck.countApprox(millis, 1 - 1e-9);
        }
        Files.createFile(Path.of(gate));

        assertThat(count.isInitialValueFinal()).isFalse();
        assertThat(count.initialValue().mean()).isCloseTo(857, within(10.0));
        assertThat(count.getFinalValue()).isEqualTo(new BoundedDouble(857, 1, 857, 857));
    }
}
