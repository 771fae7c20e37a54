package dev.quickmatch.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** The operators' contract. Each subclass reruns it under other conditions. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(120)
public abstract class Operators
        implements OperatorsByKey, OperatorsByPosition, OperatorsThatKeep, OperatorsThatSummarise, OperatorsThatShare {
    protected JavaSparkContext sc;

    record Account(TimeUnit unit, String owner) {}

    protected abstract SparkConf conf();

    @Override
    public JavaSparkContext sc() {
        return sc;
    }

    @BeforeAll
    void start() {
        sc = new JavaSparkContext(conf().setAppName("operators"));
    }

    @AfterAll
    void stop() {
        sc.stop();
    }

    static List<Integer> range(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    @Test
    void narrowOperatorsGiveTheSamePushedOrPulled() {
        JavaRDD<String> chain = sc.parallelize(range(7), 3)
                .filter(n -> n % 2 == 0)
                .flatMap(n -> Collections.nCopies(n / 2, n).iterator())
                .flatMapToPair(n -> List.of(new Tuple2<>(n, "a")).iterator())
                .flatMapValues(text -> List.of(text, "b").iterator())
                .filter(pair -> pair._1() < 6)
                .mapValues(text -> text + "!")
                .map(pair -> pair._1() + pair._2());

        assertThat(chain.collect()).containsExactly("2a!", "2b!", "4a!", "4b!", "4a!", "4b!");
        assertThat(chain.mapPartitions(all -> all).collect()).isEqualTo(chain.collect());
    }

    @Test
    void actionsMergePartitionsInOrder() {
        JavaRDD<String> letters = sc.parallelize(List.of("a", "b", "c"), 5);

        assertThat(letters.reduce(String::concat)).isEqualTo("abc");
        assertThat(letters.fold("-", String::concat)).isEqualTo("---a--b-c");
        assertThat(letters.<List<String>>aggregate(
                        new ArrayList<>(),
                        (list, letter) -> {
                            list.add(letter);
                            return list;
                        },
                        (a, b) -> Stream.concat(a.stream(), b.stream()).toList()))
                .containsExactly("a", "b", "c");
        assertThat(letters.take(2)).containsExactly("a", "b");
        assertThat(letters.union(letters).countByValue()).isEqualTo(Map.of("a", 2L, "b", 2L, "c", 2L));
    }

    @Test
    void emptyDataPassesThroughEveryShuffle() {
        JavaPairRDD<Integer, Integer> none = sc.<Integer>emptyRDD().keyBy(n -> n);

        assertThat(none.reduceByKey(Integer::sum, 2)
                        .groupByKey(3)
                        .join(keyed(5, 2))
                        .sortByKey()
                        .distinct()
                        .count())
                .isZero();
        assertThat(none.isEmpty()).isTrue();
        assertThatThrownBy(() -> none.keys().reduce(Integer::sum)).isInstanceOf(UnsupportedOperationException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 150_000})
    void reduceByKeyIsRightWhetherOrNotCombiningPays(int keys) {
        Map<Integer, Long> sums = sc.parallelize(range(2), 2)
                .flatMapToPair(half -> IntStream.range(0, 200_000)
                        .mapToObj(n -> new Tuple2<>(n % keys, (long) n))
                        .iterator())
                .reduceByKey(Long::sum)
                .collectAsMap();

        assertThat(sums)
                .isEqualTo(range(200_000).stream().collect(Collectors.toMap(n -> n % keys, n -> 2L * n, Long::sum)));
    }

    @Test
    void combineByKeyCreatesMergesAndCombines() {
        Map<Integer, String> joined = keyed(6000, 2000)
                .combineByKey(n -> "<" + n, (text, n) -> text + "<" + n, String::concat)
                .collectAsMap();

        assertThat(joined).hasSize(2000).containsEntry(1, "<1<2001<4001");
    }

    @Test
    void keysAndCombinedValuesMayChangeTypeAtAnyRecord() {
        List<Tuple2<Object, Object>> pairs = Stream.of(
                        1L, 1L, 1, "1", null, 1L, 1.0, null, 1, 0.0, -0.0, Double.NaN, Double.NaN)
                .map(key -> new Tuple2<Object, Object>(key, 1L))
                .toList();

        Map<Object, Object> merged = sc.parallelizePairs(pairs, 1)
                .reduceByKey((a, b) -> a instanceof Long ? null : "more", 2)
                .collectAsMap();

        assertThat(merged)
                .hasSize(8)
                .containsEntry(1L, "more")
                .containsEntry(1, null)
                .containsEntry("1", 1L)
                .containsEntry(null, null)
                .containsEntry(-0.0, 1L)
                .containsEntry(Double.NaN, null);
    }

    @Test
    void recordsEnumsAndArraysGroupByContent() {
        JavaRDD<Integer> numbers = sc.parallelize(range(700), 4);

        assertThat(numbers.map(n -> new Account(List.of(TimeUnit.values()).get(n % 7), "o" + n % 2))
                        .distinct()
                        .count())
                .isEqualTo(14);
        assertThat(numbers.groupBy(n -> new int[] {n % 3}).count()).isEqualTo(3);
    }

    @Test
    void groupsKeepTheOrderOfTheInputAndCanBeCached() {
        JavaPairRDD<Integer, Iterable<Integer>> groups =
                keyed(30_000, 3).groupByKey(2).cache();

        for (int job = 0; job < 2; job++) {
            assertThat(groups.collectAsMap().get(1))
                    .isEqualTo(range(30_000).stream().filter(n -> n % 3 == 1).toList());
        }
    }

    @Test
    void aJoinPairsAllValuesOfAKey() {
        List<Tuple2<Integer, Tuple2<Integer, Integer>>> joined = keyed(6000, 3000)
                .join(keyed(9000, 4500).filter(pair -> pair._1() > 0))
                .collect();

        assertThat(joined)
                .hasSize(2999 * 4)
                .filteredOn(pair -> pair._1() == 7)
                .map(Tuple2::_2)
                .containsExactlyInAnyOrder(
                        new Tuple2<>(7, 7), new Tuple2<>(7, 4507), new Tuple2<>(3007, 7), new Tuple2<>(3007, 4507));
    }

    @Test
    void sortByKeyIsStableAndBalanced() {
        List<Tuple2<String, Integer>> pairs = new Random(1)
                .ints(20_000, 0, 9999)
                .mapToObj(n -> new Tuple2<>("key-prefix" + n / 2, n))
                .toList();
        JavaPairRDD<String, Integer> rdd = sc.parallelizePairs(pairs, 3);
        Comparator<Tuple2<String, Integer>> byKey = Comparator.comparing(Tuple2::_1);

        JavaPairRDD<String, Integer> sorted = rdd.sortByKey(true, 4);

        assertThat(sorted.collect()).isEqualTo(pairs.stream().sorted(byKey).toList());
        assertThat(sorted.glom().map(List::size).collect()).hasSize(4).allMatch(size -> size > 4000);
        assertThat(rdd.sortByKey(false).collect())
                .isEqualTo(pairs.stream().sorted(byKey.reversed()).toList());
        assertThat(rdd.sortByKey(Comparator.reverseOrder(), false).collect()).isEqualTo(sorted.collect());
    }

    @Test
    void aUnionOfInputsPartitionedAlikeStaysPartitioned() {
        JavaPairRDD<Integer, Integer> sums = keyed(10, 4).reduceByKey(Integer::sum, 2);

        assertThat(sums.union(sums).getNumPartitions()).isEqualTo(2);
        assertThat(sums.union(sums).reduceByKey(Integer::sum).collectAsMap())
                .isEqualTo(Map.of(0, 24, 1, 30, 2, 16, 3, 20));
        assertThat(sums.union(keyed(3, 1)).keys().glom().collect())
                .containsExactly(List.of(0, 2), List.of(1, 3), List.of(0), List.of(0), List.of(0));
    }

    @Test
    void eachTaskSeesItsOwnCopyOfAFunctionAsItWasWhenTheJobStarted() {
        int[] counter = {0};
        JavaRDD<Integer> counted = sc.parallelize(range(6), 3).map(n -> ++counter[0]);

        assertThat(counted.collect()).containsExactly(1, 2, 1, 2, 1, 2);
        counter[0] += 10;
        assertThat(counted.first()).isEqualTo(11);
    }

    @Test
    void aFunctionMayReuseOneMutableObject() {
        StringBuilder reused = new StringBuilder();
        JavaRDD<StringBuilder> builders = sc.parallelize(range(4), 1)
                .map(n -> reused.replace(0, 9, "n" + n))
                .filter(text -> text.charAt(1) != '2');

        assertThat(builders.map(StringBuilder::toString).collect()).containsExactly("n0", "n1", "n3");
        assertThat(builders.map(StringBuilder::toString).take(9)).containsExactly("n0", "n1", "n3");
    }

    @Test
    void takeStopsEarlyEvenOnAnEndlessIterator() {
        JavaRDD<Integer> endless = sc.parallelize(List.of(1, 0), 2)
                .flatMap(n -> Stream.iterate(1 / n, i -> i + 1).iterator());

        assertThat(endless.filter(n -> n % 2 == 0).take(3)).containsExactly(2, 4, 6);
    }

    @Test
    void aBroadcastReachesTasksUntilItIsDestroyed() {
        Broadcast<Map<Integer, String>> names = sc.broadcast(Map.of(0, "even", 1, "odd"));
        List<String> state = new ArrayList<>();
        JavaRDD<String> named =
                sc.parallelize(range(3), 3).map(n -> names.value().get(n % 2) + state.size());

        assertThat(named.collect()).containsExactly("even0", "odd0", "even0");
        names.unpersist();
        assertThat(named.count()).isEqualTo(3);
        names.destroy();
        assertThatThrownBy(named::count).hasMessageContaining("after it was destroyed");
    }

    @Test
    void aUsersExceptionIsTheCauseAndTheContextStaysUsable() {
        JavaRDD<Integer> failing = sc.parallelize(range(4), 2).map(n -> {
            throw new FileNotFoundException("no " + n);
        });

        assertThatThrownBy(() -> failing.distinct().count())
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("distinct at Operators.java:")
                .hasCauseExactlyInstanceOf(FileNotFoundException.class);
        assertThat(sc.parallelize(range(4)).count()).isEqualTo(4);
    }

    @Test
    void aFailedTaskIsRetriedAndItsOutputWrittenOnce(@TempDir Path folder) throws IOException {
        Path output = folder.resolve("out put");

        sc.parallelize(range(4), 2)
                .map(n -> n / (n == 3 ? TaskContext.get().attemptNumber() : 1))
                .saveAsTextFile(output.toString());

        assertThat(output.toFile().list())
                .filteredOn(name -> !name.startsWith("."))
                .containsExactlyInAnyOrder("_SUCCESS", "part-00000", "part-00001");
        assertThat(Files.readString(output.resolve("part-00001"))).isEqualTo("2\n3\n");
    }

    @Test
    void aFailedSaveLeavesNothingAndAnExistingFolderIsRefused(@TempDir Path folder) {
        JavaRDD<Integer> failing = sc.parallelize(range(4), 4).map(n -> 1 / (3 - n));

        assertThatThrownBy(() -> failing.saveAsTextFile(folder + "/out"))
                .hasRootCauseInstanceOf(ArithmeticException.class);
        assertThat(folder).isEmptyDirectory();
        assertThatThrownBy(() -> failing.saveAsTextFile(folder.toString()))
                .isInstanceOf(org.apache.hadoop.mapred.FileAlreadyExistsException.class);
    }

    @Test
    void textFileReadsFilesFoldersGlobsAndGzip(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("a b,c%20.txt"), "one\r\ntw\u00f6\n");
        Files.writeString(folder.resolve("empty.txt"), "");
        Files.writeString(folder.resolve("_hidden"), "no");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("z.gz")))) {
            out.write("three".getBytes(UTF_8));
        }

        assertThat(sc.textFile(folder.toString(), 9).collect()).containsExactly("one", "tw\u00f6", "three");
        assertThat(sc.textFile(folder + "/z.gz," + folder + "/{a,e}*.txt").collect())
                .containsExactly("three", "one", "tw\u00f6");
        assertThatThrownBy(() -> sc.textFile(folder + "/absent").count())
                .hasMessage("Input path does not exist: file:" + folder + "/absent");
    }

    @Test
    void compressedOutputReadsBack(@TempDir Path folder) {
        JavaRDD<String> lines = sc.parallelize(range(100), 2).map(n -> "line " + n);

        lines.saveAsTextFile(folder + "/gzip", GzipCodec.class);
        lines.saveAsTextFile(folder + "/bzip2", BZip2Codec.class);

        assertThat(folder.resolve("gzip/part-00001.gz")).exists();
        assertThat(sc.textFile(folder + "/gzip").collect()).isEqualTo(lines.collect());
        assertThat(sc.textFile(folder + "/bzip2", 5).collect()).isEqualTo(lines.collect());
    }

    @Test
    void lineageOfAnyDepthRuns() {
        JavaRDD<Integer> maps = sc.parallelize(List.of(0), 1);
        JavaRDD<Integer> one = maps;
        JavaRDD<Integer> unions = maps;
        JavaPairRDD<Integer, Integer> shuffles = keyed(1, 1);
        for (int i = 0; i < 10_000; i++) {
            maps = i % 2 == 0 ? maps.map(n -> n + 1) : maps.mapPartitions(all -> all);
            unions = unions.union(one);
            shuffles = i < 1000
                    ? shuffles.mapToPair(pair -> new Tuple2<>(0, pair._2() + 1)).reduceByKey(Integer::sum, 1)
                    : shuffles;
        }

        assertThat(maps.collect()).containsExactly(5000);
        assertThat(unions.count()).isEqualTo(10_001);
        assertThat(shuffles.values().collect()).containsExactly(1000);
    }

    @Test
    void threadsShareOneContext() {
        JavaPairRDD<Integer, Integer> sums =
                keyed(1000, 10).reduceByKey(Integer::sum).cache();

        List<CompletableFuture<Long>> counts = range(8).stream()
                .map(n -> CompletableFuture.supplyAsync(
                        () -> sums.filter(pair -> pair._1() < n).count()))
                .toList();

        assertThat(counts).map(CompletableFuture::join).containsExactly(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);
    }

    @Test
    void aReusedObjectIsNotReadAheadIntoALargeTable() {
        JavaPairRDD<Integer, Integer> pairs = keyed(20_000, 20_000).partitionBy(new HashPartitioner(1));
        int[] box = {0};
        JavaPairRDD<Integer, int[]> boxed = pairs.mapValues(n -> {
            box[0] = n;
            return box;
        });

        assertThat(boxed.join(pairs).filter(row -> row._2()._1()[0] == row._1()).count())
                .isEqualTo(20_000);
        assertThat(boxed.combineByKey(value -> value[0], (sum, value) -> sum + value[0], Integer::sum)
                        .filter(row -> row._1().equals(row._2()))
                        .count())
                .isEqualTo(20_000);
    }
}
