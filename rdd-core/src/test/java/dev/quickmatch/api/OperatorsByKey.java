package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;
import scala.Tuple4;

/** Cogroups, and what is made of them. */
public interface OperatorsByKey extends OperatorsFixture {
    /** It has the identity's hash. */
    final class Unhashed implements Serializable {}

    /** Its equality is not its bytes'. */
    record Caseless(String text) implements Comparable<Caseless> {
        @Override
        public boolean equals(Object other) {
            return other instanceof Caseless key && key.text.equalsIgnoreCase(text);
        }

        @Override
        public int hashCode() {
            return text.toLowerCase(Locale.ROOT).hashCode();
        }

        @Override
        public int compareTo(Caseless other) {
            return String.CASE_INSENSITIVE_ORDER.compare(text, other.text);
        }
    }

    final class ByTens extends Partitioner {
        @Override
        public int numPartitions() {
            return 3;
        }

        @Override
        public int getPartition(Object key) {
            return (Integer) key / 10;
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5000})
    default void aCogroupKeepsEachSidesValuesApartAndInOrder(int keys) {
        JavaPairRDD<Integer, Integer> many = keyed(20_000, keys);
        JavaPairRDD<Integer, String> few = keyed(6, 3).mapValues(n -> "v" + n);

        Map<Integer, Tuple4<Iterable<Integer>, Iterable<String>, Iterable<Integer>, Iterable<Integer>>> groups =
                many.cogroup(few, many.filter(pair -> false), many.mapValues(n -> -n))
                        .collectAsMap();

        List<Integer> ofZero =
                Operators.range(20_000).stream().filter(n -> n % keys == 0).toList();
        assertThat(groups).hasSize(Math.max(3, keys));
        assertThat(groups.get(0))
                .isEqualTo(new Tuple4<>(
                        ofZero,
                        List.of("v0", "v3"),
                        List.of(),
                        ofZero.stream().map(n -> -n).toList()));
        assertThat(groups.get(2)._2()).containsExactly("v2", "v5");
    }

    @Test
    @SuppressWarnings("JavaUtilDate") // A Date equals the Timestamp of its time, but that does not equal the Date.
    default void lookupAsksThePairsKeyWhetherItEqualsTheWantedOne() {
        Date date = new Date(1000);
        Date timestamp = new java.sql.Timestamp(1000);

        assertThat(sc().parallelizePairs(List.of(new Tuple2<>(date, 1))).lookup(timestamp))
                .containsExactly(1);
        assertThat(sc().parallelizePairs(List.of(new Tuple2<>(timestamp, 1))).lookup(date))
                .isEmpty();
    }

    @Test
    default void outerJoinsKeepWhatHasNoPartner() {
        JavaPairRDD<Integer, Integer> left = keyed(3, 2);
        JavaPairRDD<Integer, Integer> right = keyed(3, 3).filter(pair -> pair._1() > 0);

        assertThat(left.leftOuterJoin(right).values().collect())
                .containsExactlyInAnyOrder(
                        new Tuple2<>(0, Optional.empty()),
                        new Tuple2<>(2, Optional.empty()),
                        new Tuple2<>(1, Optional.of(1)));
        assertThat(left.rightOuterJoin(right).values().collect())
                .containsExactlyInAnyOrder(new Tuple2<>(Optional.of(1), 1), new Tuple2<>(Optional.empty(), 2));
        assertThat(left.fullOuterJoin(right).keys().collect()).containsExactlyInAnyOrder(0, 0, 1, 2);
    }

    @Test
    default void subtractKeepsDuplicatesAndIntersectionDropsThem() {
        JavaRDD<Integer> twice = numbers(9000, 2).union(numbers(9000, 3));
        JavaRDD<Integer> odd = numbers(20_000, 2).filter(n -> n % 2 == 1);

        assertThat(twice.subtract(odd).countByValue())
                .hasSize(4500)
                .containsEntry(8, 2L)
                .doesNotContainKey(7);
        assertThat(twice.intersection(odd).countByValue())
                .hasSize(4500)
                .containsEntry(7, 1L)
                .doesNotContainKey(8);
        assertThat(keyed(6, 3).subtractByKey(keyed(2, 2)).values().collect()).containsExactly(2, 5);
    }

    @Test
    default void eachKeyOfEachPartitionGetsItsOwnZero() {
        List<Integer> zero = new ArrayList<>();

        Map<Integer, List<Integer>> lists = keyed(12, 2)
                .aggregateByKey(
                        zero,
                        (list, n) -> {
                            list.add(n);
                            return list;
                        },
                        (list, more) -> {
                            list.addAll(more);
                            return list;
                        })
                .collectAsMap();

        assertThat(lists).isEqualTo(Map.of(0, List.of(0, 2, 4, 6, 8, 10), 1, List.of(1, 3, 5, 7, 9, 11)));
        assertThat(zero).isEmpty();
        assertThat(keyed(6, 2).foldByKey(100, Integer::sum).collectAsMap()).isEqualTo(Map.of(0, 306, 1, 309));
    }

    @Test
    default void aUsersPartitionerPlacesKeysAndGuidesLookups() {
        JavaPairRDD<Integer, Integer> placed =
                keyed(60, 30).repartitionAndSortWithinPartitions(new ByTens(), Comparator.reverseOrder());

        assertThat(placed.keys().distinct(3).count()).isEqualTo(30);
        assertThat(placed.collectPartitions(new int[] {2})[0])
                .startsWith(new Tuple2<>(29, 29), new Tuple2<>(29, 59), new Tuple2<>(28, 28));
        assertThat(placed.mapValues(n -> n / (TaskContext.getPartitionId() == 1 ? 1 : 0))
                        .lookup(12))
                .containsExactly(12, 42);
        assertThatThrownBy(() -> keyed(40, 40).partitionBy(new ByTens()).count())
                .hasMessageContainingAll("ByTens chose partition 3");
    }

    @Test
    default void aRangeOfASortedRddReadsOnlyItsPartitions() {
        JavaPairRDD<Integer, Integer> range =
                keyed(100, 100).sortByKey(false, 10).filterByRange(42, 44);

        assertThat(range.keys().collect()).containsExactly(44, 43, 42);
        assertThat(range.getNumPartitions()).isOne();
    }

    @Test
    default void aKeysOwnEqualityAndOrderDecide() {
        JavaRDD<Caseless> words =
                sc().parallelize(List.of("b", "A", "B", "a", "c"), 3).map(Caseless::new);
        List<Double> doubles = List.of(Double.NaN, 0.0, -0.0, Double.NEGATIVE_INFINITY, 1.0);
        List<String> texts = List.of("\uD800", "a\0", "\uFFFF", "a", "\uD83D\uDE00", "", "\u00FF", "\u0100");

        assertThat(words.distinct().count()).isEqualTo(3);
        assertThat(words.sortBy(word -> word, true, 2).map(Caseless::text).collect())
                .containsExactly("A", "a", "b", "B", "c");
        assertThat(sc().parallelize(doubles, 2).sortBy(x -> x, true, 2).collect())
                .isEqualTo(doubles.stream().sorted().toList());
        assertThat(sc().parallelize(texts, 2).distinct().sortBy(x -> x, true, 3).collect())
                .isEqualTo(texts.stream().sorted().toList());
    }

    @Test
    default void arraysAndEnumsGoByContentInsideTuplesAndLists() {
        JavaRDD<Object> keys = numbers(60, 4)
                .map(n -> new Tuple2<>(
                        n % 2 == 0 ? TimeUnit.DAYS : TimeUnit.HOURS, List.of(new byte[] {(byte) (n % 3)})));

        assertThat(keys.distinct().count()).isEqualTo(6);
        assertThat(keys.intersection(keys).count()).isEqualTo(6);
        assertThat(keys.keyBy(key -> key).lookup(keys.first())).hasSize(10);
    }

    @Test
    default void aKeyWithoutAHashOfItsOwnFailsWithItsClassNamed() {
        JavaPairRDD<Tuple2<Integer, Unhashed>, Iterable<Integer>> groups =
                numbers(4, 2).groupBy(n -> new Tuple2<>(n, new Unhashed()));

        for (int job = 0; job < 2; job++) {
            assertThatThrownBy(groups::count)
                    .isInstanceOf(SparkException.class)
                    .hasMessageContainingAll("groupBy at OperatorsByKey.java", "OperatorsByKey$Unhashed", "hashCode");
        }
    }
}
