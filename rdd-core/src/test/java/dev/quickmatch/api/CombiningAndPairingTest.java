package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** What a program can see of tables, joins and products, where a table's limit is 1 MB and it may borrow 2 more. */
class CombiningAndPairingTest {
    private static final AtomicInteger CALLS = new AtomicInteger();
    private static JavaSparkContext sc;

    static final class Reading implements Serializable {
        private static final long serialVersionUID = 1L;
        int amount;
    }

    static final class Note implements Serializable {
        private static final long serialVersionUID = 1L;
        final transient int amount;
        int total;

        Note(int amount) {
            this.amount = amount;
        }
    }

    record CaseBlind(String text) implements Serializable {
        @Override
        public boolean equals(Object other) {
            return other instanceof CaseBlind key && key.text.equalsIgnoreCase(text);
        }

        @Override
        public int hashCode() {
            return text.toLowerCase(Locale.ROOT).hashCode();
        }
    }

    static final class Opaque extends Number implements Comparable<Opaque> {
        private static final long serialVersionUID = 1L;
        final int rank;

        Opaque(int rank) {
            this.rank = rank;
        }

        @Override
        public int compareTo(Opaque other) {
            return Integer.compare(other.rank, rank);
        }

        @Override
        public long longValue() {
            throw new UnsupportedOperationException();
        }

        @Override
        public int intValue() {
            return rank;
        }

        @Override
        public float floatValue() {
            return rank;
        }

        @Override
        public double doubleValue() {
            return rank;
        }
    }

    static final class Tagged extends Tuple2<Integer, Integer> {
        private static final long serialVersionUID = 1L;
        final Object unserialisable = Thread.currentThread();

        Tagged(int n) {
            super(n, n);
        }
    }

    static final class Shifted extends HashPartitioner {
        private static final long serialVersionUID = 1L;

        Shifted() {
            super(2);
        }

        @Override
        public int getPartition(Object key) {
            return 1 - super.getPartition(key);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Shifted;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    @BeforeAll
    static void start() {
        sc = new JavaSparkContext(new SparkConf()
                .setAppName("tables")
                .setMaster("local[1]")
                .set("spark.ui.enabled", "false")
                .set("quickmatch.memory.budget", "4m"));
    }

    @AfterAll
    static void stop() {
        sc.close();
    }

    private static JavaRDD<Integer> numbers(int count) {
        return sc.parallelize(Operators.range(count), 1);
    }

    /** Sums into combiners of 10 kB, and returns how many were made. */
    private static <V> int combinersMade(JavaPairRDD<Integer, V> pairs, Function<V, Integer> amount) {
        CALLS.set(0);
        long sum = pairs.combineByKey(
                        value -> {
                            CALLS.incrementAndGet();
                            long[] sums = new long[1250];
                            sums[0] = amount.call(value);
                            return sums;
                        },
                        (sums, value) -> {
                            sums[0] += amount.call(value);
                            return sums;
                        },
                        (a, b) -> {
                            a[0] += b[0];
                            return a;
                        },
                        new HashPartitioner(1))
                .map(pair -> pair._2()[0])
                .reduce(Long::sum);
        assertThat(sum)
                .isEqualTo(
                        pairs.values().map(value -> (long) amount.call(value)).reduce(Long::sum));
        return CALLS.get();
    }

    @Test
    void aTableUsesFreeMemorySoEachKeyStartsOnce() {
        assertThat(combinersMade(numbers(10_000).mapToPair(n -> new Tuple2<>(n % 150, n)), n -> n))
                .isEqualTo(150);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void largeCombinersThatDoNotFitAreNotMadeForEachRecord(boolean partitioned) {
        JavaPairRDD<Integer, Integer> pairs = numbers(20_000).mapToPair(n -> new Tuple2<>(n % 600, n));

        assertThat(combinersMade(partitioned ? pairs.partitionBy(new HashPartitioner(1)) : pairs, n -> n))
                .isLessThan(2000);
    }

    @Test
    void aValueThatIsReusedMayWait() {
        Reading reused = new Reading();
        JavaPairRDD<Integer, Reading> pairs = numbers(20_000).mapToPair(n -> {
            reused.amount = n;
            return new Tuple2<>(n % 600, reused);
        });

        assertThat(combinersMade(pairs, reading -> reading.amount)).isLessThan(2000);
    }

    @Test
    void aValueWithATransientFieldIsCombinedWhole() {
        combinersMade(
                numbers(1500).mapToPair(n -> new Tuple2<Integer, Object>(n % 600, n < 1000 ? n : new Note(n))),
                value -> value instanceof Note note ? note.amount : (Integer) value);
    }

    @Test
    void aZeroThatIsNotNeutralCountsOnceForEachKeyOfAPartition() {
        assertThat(sc.parallelize(Operators.range(12_000), 2)
                        .mapToPair(n -> new Tuple2<>(n % 3000, 1))
                        .foldByKey(100, 1, Integer::sum)
                        .values()
                        .distinct()
                        .collect())
                .containsExactly(204);
    }

    @ParameterizedTest
    @CsvSource({"1, 2, true, 3", "5, 2, false, 11", "6, 2, false, 15", "17, 2, true, 39", "28, 3, true, 65"})
    void aTreeUsesItsZeroAsOftenAsSparkDoes(int partitions, int depth, boolean endOnExecutor, int uses) {
        assertThat(sc.parallelize(List.of(0), partitions)
                        .treeAggregate(1, Integer::sum, Integer::sum, depth, endOnExecutor))
                .isEqualTo(uses);
    }

    @Test
    void aProductShowsTheObjectsThatItsRightSideHas() {
        JavaRDD<Set<Integer>> cached =
                numbers(3).<Set<Integer>>map(n -> new HashSet<>(List.of(n))).cache();
        JavaRDD<Object> mixed = numbers(3).map(n -> n == 0 ? "plain" : new Note(n));

        assertThat(cached.cartesian(cached)
                        .filter(pair -> pair._1() == pair._2())
                        .count())
                .isEqualTo(3);
        assertThat(numbers(2)
                        .cartesian(mixed)
                        .map(pair -> pair._2() instanceof Note note ? note.amount : 0)
                        .collect())
                .containsExactly(0, 1, 2, 0, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 30_000})
    void aJoinGivesTheFirstLeftKeyWhetherOrNotItSplits(int rightCount) {
        JavaPairRDD<CaseBlind, Integer> left =
                numbers(2).mapToPair(n -> new Tuple2<>(new CaseBlind(n == 0 ? "Key1" : "KEY1"), n));
        JavaPairRDD<CaseBlind, Integer> right =
                numbers(rightCount).mapToPair(n -> new Tuple2<>(new CaseBlind("key" + n), n));

        assertThat(left.join(right).map(pair -> pair._1().text()).collect()).containsExactly("Key1", "Key1");
    }

    @Test
    void onlyTheHalvesOfAPairsSubclassAreShuffled() {
        JavaPairRDD<Integer, Integer> pairs = numbers(3).mapToPair(Tagged::new);

        assertThat(pairs.sortByKey().collect()).hasSize(3).allMatch(pair -> pair.getClass() == Tuple2.class);
    }

    @Test
    void aNumberOfTheProgramsIsSortedByCompareToAlone() {
        assertThat(numbers(3).sortBy(Opaque::new, true, 1).collect()).containsExactly(2, 1, 0);
    }

    @Test
    void aPartitionersSubclassIsNotTakenForItsParent() {
        JavaPairRDD<Integer, Integer> pairs = numbers(10).mapToPair(n -> new Tuple2<>(n, n));

        assertThat(pairs.partitionBy(new Shifted())
                        .join(pairs, new HashPartitioner(2))
                        .count())
                .isEqualTo(10);
    }
}
