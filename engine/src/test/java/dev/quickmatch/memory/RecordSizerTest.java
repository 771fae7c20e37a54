package dev.quickmatch.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import java.io.CharArrayWriter;
import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.Tuple2;

/** The JVM of these tests opens no package of the JDK. */
class RecordSizerTest {
    private static final int BIG = 100_000;

    private static long weigh(Object record) {
        return new RecordSizer().weigh(record);
    }

    /** The records stay alive, as in a cache. */
    private static long meanOf(int count, IntFunction<Object> record) {
        List<Object> records = IntStream.range(0, count).mapToObj(record).toList();
        return records.stream().mapToLong(new RecordSizer()::weigh).sum() / records.size();
    }

    private static Map<String, String> fill(Map<String, String> map, List<String> texts) {
        texts.forEach(text -> map.put(text.substring(0, 3), text));
        return map;
    }

    @SuppressWarnings("JdkObsolete") // Programs have linked lists.
    static Stream<Named<Function<List<String>, Object>>> containers() {
        return Stream.of(
                named("array", List::toArray),
                named("ArrayList", ArrayList::new),
                named("LinkedList", LinkedList::new),
                named("ArrayDeque", ArrayDeque::new),
                named("List.of", List::copyOf),
                named("view", texts -> Collections.unmodifiableCollection(new HashSet<>(texts))),
                named("TreeSet", TreeSet::new),
                named("skip list", ConcurrentSkipListSet::new),
                named("HashMap", texts -> fill(new HashMap<>(), texts)),
                named("TreeMap", texts -> fill(new TreeMap<>(), texts)),
                named("ConcurrentHashMap", texts -> fill(new ConcurrentHashMap<>(), texts)),
                named("subclass", texts -> fill(new LinkedHashMap<>() {}, texts)),
                named("nested", texts -> new Tuple2<>(1, Optional.of(Map.of(1, texts)))),
                named("lambda", texts -> (Supplier<Object>) () -> texts));
    }

    @ParameterizedTest
    @MethodSource("containers")
    void aLargeElementIsFoundAtEveryPosition(Function<List<String>, Object> container) {
        for (int at = 0; at < 70; at++) {
            List<String> texts = new ArrayList<>();
            for (int i = 0; i < 70; i++) {
                texts.add((100 + i) + "x".repeat(i == at ? BIG : 1));
            }

            assertThat(weigh(container.apply(texts))).isBetween((long) BIG, BIG + 20_000L);
        }
    }

    static Stream<Object> objectsOfTheJdk() {
        String text = "x".repeat(BIG);
        return Stream.of(
                named("URI", URI.create("mailto:" + text)),
                named("File", new File(text)),
                named("StringJoiner", new StringJoiner(",").add(text)),
                named("StringBuilder", new StringBuilder(BIG)),
                named("CharArrayWriter", new CharArrayWriter(BIG / 2)),
                named("BigDecimal", new BigDecimal(BigInteger.ONE.shiftLeft(8 * BIG))),
                named("AtomicLongArray", new AtomicLongArray(BIG / 8)),
                named("a slice", ByteBuffer.allocate(BIG).slice(0, 1)),
                named("a direct buffer", ByteBuffer.allocateDirect(BIG)),
                named("spare capacity", new ArrayList<>(BIG / RecordSizer.REFERENCE)),
                named("a wide last char", text.substring(BIG / 2) + "€"));
    }

    @ParameterizedTest
    @MethodSource("objectsOfTheJdk")
    void whatAClassOfTheJdkHidesIsCounted(Object object) {
        assertThat(weigh(object)).isBetween((long) BIG, 2L * BIG + 1000);
    }

    @Test
    void noMethodOfTheProgramsIsCalled() {
        Map<Object, Object> untouchable = new AbstractMap<>() {
            @Override
            public Set<Entry<Object, Object>> entrySet() {
                throw new AssertionError();
            }
        };

        assertThat(weigh(List.of(untouchable, Collections.unmodifiableMap(untouchable), new byte[BIG])))
                .isGreaterThan(BIG);
    }

    @Test
    void aLongRingIsCountedOnce() {
        Object[] first = new Object[1];
        Object[] last = first;
        for (int i = 1; i < BIG; i++) {
            last = new Object[] {last};
        }
        first[0] = last;

        assertThat(weigh(first)).isEqualTo(24L * BIG);
    }

    @Test
    void whatRecordsShareIsNeitherChargedNorWalkedForEach() {
        List<Map<Integer, String>> dictionaries =
                Stream.<Map<Integer, String>>generate(HashMap::new).limit(50).toList();
        dictionaries.forEach(words -> IntStream.range(0, 1000).forEach(i -> words.put(i, "word " + i)));
        RecordSizer sizer = new RecordSizer();

        long bytes = IntStream.range(0, 10_000)
                .mapToLong(i -> sizer.weigh(new Tuple2<>(i, dictionaries.get(i % 50))))
                .sum();

        assertThat(bytes).isBetween(4_000_000L, 7_000_000L);
        assertThat(sizer.partsVisited()).isLessThan(200_000);
    }

    @Test
    void smallSharedPartsAreDiscountedOnlyWhileTheyAreShared() {
        String shared = "x".repeat(960);

        assertThat(meanOf(20_000, i -> new Tuple2<>(shared, shared))).isLessThan(50);
        assertThat(meanOf(20_000, i -> i < 10_000 ? shared : "x".repeat(960))).isBetween(430L, 520L);
    }
}
