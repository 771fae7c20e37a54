package dev.quickmatch.shuffle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.shuffle.HashAggregation.PartialCombiner;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** Each operation against plain collections, with and without fast paths, at budgets down to nothing. */
class KeyedOperationsTest {
    private static final List<IntFunction<Object>> KEY_KINDS = List.of(
            n -> (long) n,
            n -> n,
            n -> "key-" + n,
            n -> "\0\u00ff\u0100".substring(n % 4) + "x".repeat(n % 17) + n / 17,
            n -> n % 3 == 0 ? Double.NaN : n % 3 == 1 ? -0.0 : n / 2.0,
            n -> ((long) n << 32) | n,
            n -> n % 5 == 0 ? null : (long) n,
            n -> new Colliding(n));

    record Colliding(int n) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Colliding key && key.n == n;
        }

        @Override
        public int hashCode() {
            return n % 2;
        }
    }

    /** Appends to a string, so that its result shows the order in which values met. */
    private static final class Concatenating extends CombiningTable {
        Concatenating(Workspace workspace) {
            super(workspace, workspace.resources().reserveTable().borrowing(), true);
        }

        @Override
        protected void absorbBatch() {
            for (int i = 0; i < batch.size(); i++) {
                int row = keys.numberOf(batch, i);
                if (row == values.size()) {
                    values.add(batch.value(i));
                } else {
                    values.set(row, values.get(row) + "," + batch.value(i));
                }
            }
        }

        @Override
        public boolean fill(Iterator<Object> pairs) {
            while (pairs.hasNext()) {
                Tuple2<?, ?> pair = Pairs.of(pairs.next());
                if (!add(pair._1(), pair._2())) {
                    return false;
                }
            }
            return true;
        }
    }

    @Provide
    Arbitrary<Long> budgets() {
        return Arbitraries.of(0L, 20_000L, 200_000L, 100_000_000L);
    }

    /** Keys and values that may turn to another kind part of the way, and one key that may take most records. */
    private static List<Object> pairs(Random random, int count) {
        int turn = random.nextInt(2 * count + 1);
        int keys = 1 + random.nextInt(300);
        double hotShare = random.nextBoolean() ? 0 : 0.7;
        int[] kinds = random.ints(4, 0, KEY_KINDS.size()).toArray();
        return IntStream.range(0, count)
                .<Object>mapToObj(i -> new Tuple2<>(
                        KEY_KINDS
                                .get(kinds[i < turn ? 0 : 1])
                                .apply(random.nextDouble() < hotShare ? 1 : random.nextInt(keys)),
                        KEY_KINDS.get(kinds[i < turn / 2 ? 2 : 3]).apply(i)))
                .toList();
    }

    private static Map<Object, List<Object>> grouped(List<Object> pairs) {
        Map<Object, List<Object>> groups = new HashMap<>();
        pairs.stream()
                .map(Pairs::of)
                .forEach(pair -> groups.computeIfAbsent(pair._1(), key -> new ArrayList<>())
                        .add(pair._2()));
        return groups;
    }

    /** Lists of these keys would collide in a hash map; their text does not. */
    private static String typedText(Object... parts) {
        return Arrays.stream(parts)
                .map(part -> part == null ? "null" : part.getClass().getName() + part)
                .collect(Collectors.joining(" "));
    }

    private static List<Object> listOf(Iterator<Object> records) {
        List<Object> list = new ArrayList<>();
        records.forEachRemaining(list::add);
        return list;
    }

    @Property(tries = 100, seed = "1")
    void aggregationCombinesEachKeysValuesInOrder(
            @ForAll long seed, @ForAll("budgets") long budget, @ForAll boolean fast) throws IOException {
        List<Object> pairs = pairs(new Random(seed), 1000);
        try (TestWorkspace task = new TestWorkspace(budget, fast)) {
            Supplier<CombiningTable> tables = () -> new Concatenating(task.workspace);

            Map<Object, List<Object>> combined = grouped(listOf(new HashAggregation(task.workspace, tables)
                    .combine(pairs.iterator(), tables.get(), PartialCombiner.NONE)));

            Map<Object, List<Object>> expected = grouped(pairs);
            expected.replaceAll((key, values) -> values.size() == 1
                    ? values
                    : List.of(values.stream().map(String::valueOf).collect(Collectors.joining(","))));
            assertThat(combined).isEqualTo(expected);
            assertThat(task.files()).isEmpty();
        }
    }

    @Property(tries = 100, seed = "1")
    void groupingKeepsEachKeysValuesInOrder(@ForAll long seed, @ForAll("budgets") long budget, @ForAll boolean fast)
            throws IOException {
        List<Object> pairs = pairs(new Random(seed), 1000);
        try (TestWorkspace task = new TestWorkspace(budget, fast)) {
            Map<Object, List<Object>> groups =
                    grouped(listOf(new HashGrouping(task.workspace).group(List.of(pairs.iterator()))));

            Map<Object, List<Object>> expected = grouped(pairs);
            expected.replaceAll((key, values) -> List.of(values));
            assertThat(groups).isEqualTo(expected);
        }
    }

    @Property(tries = 100, seed = "1")
    void aJoinPairsEveryLeftValueWithEveryRightOne(
            @ForAll long seed, @ForAll("budgets") long budget, @ForAll boolean fast) throws IOException {
        Random random = new Random(seed);
        List<Object> left = pairs(new Random(seed), random.nextInt(250));
        List<Object> right = pairs(new Random(seed), random.nextInt(250));
        Map<String, Integer> expected = new HashMap<>();
        Map<Object, List<Object>> rightGroups = grouped(right);
        grouped(left)
                .forEach((key, values) -> values.forEach(a -> rightGroups
                        .getOrDefault(key, List.of())
                        .forEach(b -> expected.merge(typedText(key, a, b), 1, Integer::sum))));

        try (TestWorkspace task = new TestWorkspace(budget, fast)) {
            Map<String, Integer> joined = new HashMap<>();
            new HashJoin(task.workspace, true)
                    .join(left::iterator, right.iterator())
                    .forEachRemaining(record -> {
                        Tuple2<?, ?> both = Pairs.of(Pairs.of(record)._2());
                        joined.merge(typedText(Pairs.of(record)._1(), both._1(), both._2()), 1, Integer::sum);
                    });

            assertThat(joined).isEqualTo(expected);
            assertThat(task.files()).isEmpty();
        }
    }

    @Property(tries = 200, seed = "1")
    void sortingIsStableAndFollowsCompareTo(
            @ForAll long seed,
            @ForAll("budgets") long budget,
            @ForAll boolean fast,
            @ForAll boolean ascending,
            @ForAll @IntRange(max = 4) int kind)
            throws IOException {
        Random random = new Random(seed);
        char[] letters = {0, 'a', 'b', 0xFE, 0xFF, 0x100, 0xD800, 0xFFFF};
        double[] doubles = {Double.NaN, -0.0, 0.0, Double.NEGATIVE_INFINITY, Double.MIN_VALUE, -1, 1};
        Supplier<Object> keys = switch (kind) {
            case 0 -> () -> random.nextLong() >> random.nextInt(64);
            case 1 -> () -> random.nextInt() >> random.nextInt(32);
            case 2 -> () -> doubles[random.nextInt(doubles.length)] * random.nextInt(5);
            case 3 -> () -> BigInteger.valueOf(random.nextInt(99));
            default ->
                () -> "commonpr".substring(random.nextInt(9))
                        + random.ints(random.nextInt(4), 0, letters.length)
                                .mapToObj(i -> String.valueOf(letters[i]))
                                .collect(Collectors.joining());
        };
        assertSortsStably(2000, keys, new KeyOrder(null, ascending), budget, fast);
    }

    @Property(tries = 20, seed = "1")
    void manyTiedKeysAreSortedStably(@ForAll long seed, @ForAll boolean ascending, @ForAll boolean byComparator)
            throws IOException {
        Random random = new Random(seed);
        List<String> parts = List.of("https://example.com/", "\0", "\u00fe", "\u00ff\u0100", "\uffff", "a".repeat(70));
        int most = 1 + random.nextInt(12);
        // Nearly all keys take the first part at each step, so that samples miss the others.
        Supplier<Object> keys =
                () -> Stream.generate(() -> parts.get(random.nextInt(20) > 0 ? 0 : random.nextInt(parts.size())))
                                .limit(random.nextInt(most + 1))
                                .collect(Collectors.joining())
                        + parts.get(random.nextInt(parts.size())).repeat(random.nextInt(3));

        KeyOrder order = new KeyOrder(byComparator ? String.CASE_INSENSITIVE_ORDER : null, ascending);
        assertSortsStably(6000, keys, order, 1 << 28, true);
    }

    private static void assertSortsStably(int count, Supplier<Object> keys, KeyOrder order, long budget, boolean fast)
            throws IOException {
        List<Tuple2<Object, Integer>> pairs = IntStream.range(0, count)
                .mapToObj(i -> new Tuple2<>(keys.get(), i))
                .toList();

        try (TestWorkspace task = new TestWorkspace(budget, fast)) {
            List<byte[]> chunks = new ArrayList<>();
            ChunkWriter writer = task.workspace.codecs().newEncoder().newWriter(1000, chunks::add);
            pairs.forEach(writer::write);
            writer.flush();

            List<Object> sorted = listOf(ExternalSort.sort(chunks.iterator(), order, task.workspace));

            assertThat(sorted)
                    .<Object>map(pair -> Pairs.of(pair)._2())
                    .isEqualTo(pairs.stream()
                            .sorted(Comparator.comparing(Tuple2::_1, order))
                            .map(Tuple2::_2)
                            .toList());
            assertThat(task.files()).isEmpty();
        }
    }

    @Test
    void aGroupLargerThanTheBudgetIsReadFromDiskAgainAndAgain() throws IOException {
        try (TestWorkspace task = new TestWorkspace(100_000, true)) {
            Iterator<Object> pairs = Iterators.range(200_000, i -> new Tuple2<>("hot", (long) i));

            Collection<?> group = (Collection<?>) Pairs.of(new HashGrouping(task.workspace)
                            .group(List.of(pairs))
                            .next())
                    ._2();
            task.workspace.resources().close();

            assertThat(task.files()).hasSize(1);
            for (int pass = 0; pass < 2; pass++) {
                assertThat(group.stream().mapToLong(Long.class::cast).sum()).isEqualTo(199_999L * 100_000);
            }
        }
    }

    /** Only tables of many keys work in batches. */
    @Property(tries = 8, seed = "1")
    void largeTablesAgreeWithThePlainPath(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        // The last kind's hashes collide, which no large table bears.
        List<Object> pairs = IntStream.range(0, 50_000)
                .<Object>mapToObj(i -> new Tuple2<>(
                        KEY_KINDS.get(random.nextInt(KEY_KINDS.size() - 1)).apply(2 + 3 * random.nextInt(8000)),
                        i < 40_000 + seed % 20_000 ? (Object) i : "v" + i))
                .filter(pair -> Pairs.of(pair)._1() != null)
                .toList();
        List<List<Object>> answers = new ArrayList<>();
        for (boolean fast : new boolean[] {false, true}) {
            try (TestWorkspace task = new TestWorkspace(400_000_000, fast)) {
                Supplier<CombiningTable> tables = () -> new Concatenating(task.workspace);
                answers.add(List.of(
                        listOf(new HashAggregation(task.workspace, tables)
                                .combine(pairs.iterator(), tables.get(), PartialCombiner.NONE)),
                        listOf(new HashGrouping(task.workspace).group(List.of(pairs.iterator()))),
                        listOf(new HashJoin(task.workspace, true)
                                .join(pairs::iterator, pairs.subList(0, 30_001).iterator()))));
            }
        }

        assertThat(answers.get(1).equals(answers.get(0))).isTrue();
    }

    @Test
    void aGroupLargerThanATableButWithinTheBudgetKeepsChangesToItsValues() throws IOException {
        try (TestWorkspace task = new TestWorkspace(1_000_000, true)) {
            Iterator<Object> pairs = Iterators.range(20_000, i -> new Tuple2<>("hot", new int[1]));

            Collection<?> group = (Collection<?>) Pairs.of(new HashGrouping(task.workspace)
                            .group(List.of(pairs))
                            .next())
                    ._2();
            group.forEach(value -> ((int[]) value)[0] = 1);

            assertThat(group.stream().mapToInt(value -> ((int[]) value)[0]).sum())
                    .isEqualTo(20_000);
        }
    }

    @Property(tries = 6, seed = "1")
    void aTableOverItsLimitUsesFreeMemoryAndGivesTheOrderThatASplitWould(@ForAll long seed, @ForAll boolean hot)
            throws IOException {
        Random random = new Random(seed);
        List<Object> pairs = IntStream.range(0, 9000)
                .<Object>mapToObj(i -> new Tuple2<>(
                        hot && i % 4 > 0 && i > 100
                                ? "hot"
                                : KEY_KINDS.get(i % 3).apply(random.nextInt(1000)),
                        "value " + i))
                .toList();
        List<List<Object>> answers = new ArrayList<>();
        for (boolean free : new boolean[] {true, false}) {
            try (TestWorkspace task = new TestWorkspace(2_000_000, true);
                    TaskResources others = new TaskResources(task.budget)) {
                others.reserveUnlimited(1).tryResize(free ? 0 : 2_000_000);
                Supplier<CombiningTable> tables = () -> new Concatenating(task.workspace);
                answers.add(List.of(
                        listOf(new HashGrouping(task.workspace).group(List.of(pairs.iterator())))
                                .toString(),
                        listOf(new HashAggregation(task.workspace, tables)
                                .combine(pairs.iterator(), tables.get(), PartialCombiner.NONE))));

                assertThat(task.workspace.resources().spilledBytes() == 0).isEqualTo(free);
                assertThat(task.workspace.resources().isOrderUnrepeatable()).isFalse();
            }
        }

        assertThat(answers.get(1).equals(answers.get(0))).isTrue();
    }

    @Test
    void aTableGivesItsMemoryBackWhileItIsRead() throws IOException {
        try (TestWorkspace task = new TestWorkspace(4_000_000, true)) {
            Iterator<Object> groups = new HashGrouping(task.workspace)
                    .group(List.of(Iterators.range(200, i -> new Tuple2<>(i, new byte[10_000]))));
            assertThat(task.budget.usedBytes()).isGreaterThan(2_000_000);

            Iterators.limit(groups, 190).forEachRemaining(group -> {});

            assertThat(task.budget.usedBytes()).isLessThan(300_000);
        }
    }

    @Test
    void hugeKeysAreGroupedAtAnyBudget() throws IOException {
        try (TestWorkspace task = new TestWorkspace(0, true)) {
            Iterator<Object> pairs = Iterators.range(6, i -> new Tuple2<>("k".repeat(50_000) + i % 3, i));

            assertThat(listOf(new HashGrouping(task.workspace).group(List.of(pairs))))
                    .<Object>map(
                            group -> new ArrayList<>((List<?>) Pairs.of(group)._2()))
                    .containsExactlyInAnyOrder(List.of(0, 3), List.of(1, 4), List.of(2, 5));
        }
    }

    @Test
    void aTablesOrderDoesNotDependOnWhatTheCacheHolds() throws IOException {
        List<Object> pairs = IntStream.range(0, 2000)
                .<Object>mapToObj(i -> new Tuple2<>(i, i))
                .toList();
        try (TestWorkspace task = new TestWorkspace(1_000_000, true)) {
            List<Object> unpressed = listOf(new HashGrouping(task.workspace).group(List.of(pairs.iterator())));

            assertThat(task.workspace.resources().reserveUnlimited(1).tryResize(1_000_000))
                    .isTrue();

            assertThat(listOf(new HashGrouping(task.workspace).group(List.of(pairs.iterator()))))
                    .isEqualTo(unpressed);
        }
    }
}
