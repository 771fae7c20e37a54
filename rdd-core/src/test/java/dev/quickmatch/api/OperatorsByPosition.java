package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.base.Iterators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** Operators that go by partitions, or by the places of records in them. */
public interface OperatorsByPosition extends OperatorsFixture {
    @Test
    default void coalesceJoinsNeighboursAndRepartitionDealsEvenly() {
        assertThat(numbers(5, 5).coalesce(2).glom().collect()).containsExactly(List.of(0, 1), List.of(2, 3, 4));
        assertThat(numbers(5, 5).coalesce(9).getNumPartitions()).isEqualTo(5);
        assertThat(numbers(3000, 3000).cache().coalesce(1).collect()).isEqualTo(Operators.range(3000));

        JavaRDD<Integer> dealt = numbers(10_000, 2).map(n -> n % 2).repartition(5);
        assertThat(dealt.glom().map(List::size).collect()).containsOnly(2000);
        assertThat(dealt.countByValue()).isEqualTo(Map.of(0, 5000L, 1, 5000L));
    }

    @Test
    default void cartesianComputesItsRightSideOnceForEachTask() {
        LongAccumulator computed = sc().sc().longAccumulator();
        JavaRDD<Integer> right = numbers(3000, 3).map(n -> {
            computed.add(1);
            return n;
        });

        List<Tuple2<Integer, Integer>> pairs = numbers(10, 2).cartesian(right).collect();

        assertThat(Set.copyOf(pairs)).hasSize(30_000);
        assertThat(pairs).startsWith(new Tuple2<>(0, 0), new Tuple2<>(0, 1));
        assertThat(computed.value()).isEqualTo(2 * 3000);
    }

    @Test
    default void aMismatchedZipNamesThePartitionAndTheShorterSide() {
        JavaRDD<Integer> six = numbers(6, 3);

        assertThat(six.zip(six.map(n -> -n)).collect()).hasSize(6).allMatch(pair -> pair._1() == -pair._2());
        assertThatThrownBy(() -> six.zip(six.filter(n -> n != 3)).count())
                .hasMessageContaining("in partition 1 the right side is shorter");
        assertThatThrownBy(() -> six.filter(n -> n != 5).zip(six).count())
                .hasMessageContaining("in partition 2 the left side is shorter");
        assertThatThrownBy(() -> six.zip(numbers(6, 2))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    default void recordsAreNumberedAcrossEmptyPartitionsAndOnlyWhenNeeded() {
        LongAccumulator computed = sc().sc().longAccumulator();
        JavaRDD<Integer> some = numbers(8, 4).filter(n -> {
            computed.add(1);
            return n / 2 != 1;
        });

        JavaPairRDD<Integer, Long> indexed = some.zipWithIndex();

        assertThat(computed.value()).isZero();
        assertThat(indexed.values().collect()).containsExactly(0L, 1L, 2L, 3L, 4L, 5L);
        assertThat(some.zipWithUniqueId().values().collect()).containsExactly(0L, 4L, 2L, 6L, 3L, 7L);
    }

    @Test
    default void samplesHaveTheirSizeAndRepeatWithTheirSeed() {
        JavaRDD<Integer> all = numbers(20_000, 4).distinct();

        List<Integer> tenth = all.sample(false, 0.1, 7).collect();
        assertThat(tenth)
                .hasSizeBetween(1800, 2200)
                .doesNotHaveDuplicates()
                .isEqualTo(all.sample(false, 0.1, 7).collect());
        assertThat(tenth).isNotEqualTo(all.sample(false, 0.1, 8).collect());
        assertThat(all.sample(true, 2.5, 7).count()).isBetween(49_000L, 51_000L);
        assertThat(all.takeSample(false, 500, 7)).hasSize(500).doesNotHaveDuplicates();
        assertThat(numbers(3, 5).takeSample(true, 50, 7)).hasSize(50).containsOnly(0, 1, 2);
        assertThat(numbers(3, 5).takeSample(false, 50, 7)).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    default void aRandomSplitPutsEveryRecordInExactlyOnePart() {
        JavaRDD<Integer>[] parts = numbers(20_000, 4).distinct().randomSplit(new double[] {3, 0, 1}, 7);

        assertThat(parts[0].count()).isBetween(14_500L, 15_500L);
        assertThat(parts[1].isEmpty()).isTrue();
        assertThat(parts[0].union(parts[2]).collect().stream().sorted().toList())
                .isEqualTo(Operators.range(20_000));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    default void aSampleByKeyHasEachKeysFraction(boolean withReplacement) {
        JavaPairRDD<Integer, Integer> pairs = keyed(9000, 3);
        Map<Integer, Double> fractions = Map.of(0, 0.0, 1, 0.1001, 2, 0.5);

        JavaPairRDD<Integer, Integer> exact = pairs.sampleByKeyExact(withReplacement, fractions, 7);

        assertThat(exact.countByKey()).isEqualTo(Map.of(1, 301L, 2, 1500L));
        assertThat(exact.distinct().count() < 1801).isEqualTo(withReplacement);
        assertThat(exact.values().mapToDouble(n -> n).mean()).isBetween(4300.0, 4700.0);
        assertThat(pairs.sampleByKey(withReplacement, fractions, 7).countByKey().get(2))
                .isBetween(1350L, 1650L);
    }

    @Test
    default void aPipeStreamsBothWaysAndReportsItsExitCode() {
        JavaRDD<Integer> endless =
                numbers(1, 1).flatMap(n -> Stream.iterate(0, i -> i + 1).iterator());

        assertThat(numbers(100_000, 2).pipe("cat").map(Integer::valueOf).collect())
                .isEqualTo(Operators.range(100_000));
        assertThat(endless.pipe("cat").take(2)).containsExactly("0", "1");
        assertThat(endless.pipe("head -n 2").collect()).containsExactly("0", "1");
        assertThat(numbers(1, 1)
                        .pipe(List.of("sh", "-c", "echo $WORD"), Map.of("WORD", "a $b"))
                        .collect())
                .containsExactly("a $b");
        assertThatThrownBy(
                        () -> numbers(1, 1).pipe(List.of("sh", "-c", "exit 3")).count())
                .hasMessageContaining("exited with code 3");
    }

    @Test
    default void aPipesProcessLearnsWhichFileItsLinesComeFrom(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a b"), "1\n");
        Files.writeString(folder.resolve("c"), "2\n");
        List<String> echo = List.of("sh", "-c", "echo $mapreduce_map_input_file,$map_input_file");
        List<String> files = Stream.of("a b", "c")
                .map(name -> "file:" + folder.resolve(name))
                .map(file -> file + "," + file)
                .toList();
        JavaRDD<String> cached =
                sc().textFile(folder.toString(), 1).map(String::trim).cache();
        cached.count();

        assertThat(cached.pipe(echo).coalesce(1).collect()).isEqualTo(files);
        assertThat(sc().hadoopFile(folder.toString(), TextInputFormat.class, LongWritable.class, Text.class, 1)
                        .pipe(echo)
                        .collect())
                .isEqualTo(files);
        assertThat(cached.coalesce(1).pipe(echo).collect()).containsExactly(",");
    }

    @Test
    default void aThreadOfTheProgramsCanPullAnyRecords(@TempDir Path folder) {
        JavaPairRDD<Integer, Integer> pairs = keyed(20, 5);
        numbers(20, 2).saveAsTextFile(folder + "/text");
        numbers(20, 2).saveAsObjectFile(folder + "/objects");
        List<JavaRDDLike<?, ?>> sources = List.of(
                numbers(20, 2).pipe("cat"),
                numbers(20, 2).sample(true, 2, 1),
                numbers(20, 2).cartesian(numbers(2, 1).pipe("cat")),
                numbers(20, 2).pipe("cat").cache(),
                pairs.sampleByKey(true, Map.of(0, 1.0, 1, 1.0, 2, 1.0, 3, 1.0, 4, 1.0), 1),
                pairs.foldByKey(0, Integer::sum).aggregateByKey(0, Integer::sum, Integer::sum),
                pairs.join(pairs).sortByKey().keys(),
                sc().textFile(folder + "/text"),
                sc().objectFile(folder + "/objects"));

        for (JavaRDDLike<?, ?> source : sources) {
            JavaRDD<String> texts = source.map(String::valueOf).coalesce(1);
            JavaRDD<String> pulled = texts.mapPartitions(records -> {
                FutureTask<List<String>> pull = new FutureTask<>(() -> Iterators.toList(records));
                Thread thread = new Thread(pull);
                thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
                thread.start();
                return pull.get().iterator();
            });
            assertThat(pulled.collect()).isNotEmpty().isEqualTo(texts.collect());
        }
    }

    @Test
    default void aLocalIteratorComputesAPartitionOnlyWhenItGetsThere() {
        Iterator<Integer> records = numbers(4, 2).map(n -> 6 / (3 - n)).toLocalIterator();

        assertThat(List.of(records.next(), records.next())).containsExactly(2, 3);
        assertThatThrownBy(records::next).hasRootCauseInstanceOf(ArithmeticException.class);
    }
}
