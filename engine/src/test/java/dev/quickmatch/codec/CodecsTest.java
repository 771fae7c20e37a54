package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.encode;
import static dev.quickmatch.codec.RoundTrips.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.base.Iterators;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.net.HttpCookie;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.spark.api.java.function.Function;
import org.junit.jupiter.api.Test;
import scala.Tuple2;
import scala.Tuple3;

class CodecsTest {
    private static final Codecs CODECS = codecs(Map.of());
    private static final Codecs GENERAL = codecs(Map.of(), false);

    enum Colour {
        RED,
        GREEN {
            @Override
            public String toString() {
                return "green";
            }
        }
    }

    record Point(int x, double y, String label) {}

    record Holder(Object a, Object b) {}

    static class Base implements Serializable {
        long inherited;
    }

    static final class Derived extends Base {
        final String name;
        transient int scratch = 7;

        Derived(String name, long inherited) {
            this.name = name;
            this.inherited = inherited;
        }
    }

    static final class Link implements Serializable {
        Link next;
        Object payload;
    }

    static final class Doubler implements Serializable {
        transient int value;

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.writeInt(2 * value);
        }

        private void readObject(ObjectInputStream in) throws IOException {
            value = in.readInt();
        }
    }

    static final class Singleton implements Serializable {
        static final Singleton INSTANCE = new Singleton();

        private Object readResolve() {
            return INSTANCE;
        }
    }

    public static final class External implements Externalizable {
        String seen = "new";

        public External() {}

        @Override
        public void writeExternal(ObjectOutput out) throws IOException {
            out.writeUTF("written");
        }

        @Override
        public void readExternal(ObjectInput in) throws IOException {
            seen = in.readUTF();
        }
    }

    static final class Unserialisable {
        final List<Unserialisable> neighbours = new ArrayList<>();
        Object extra;
    }

    @SuppressWarnings("unchecked")
    private static <T> T copyOf(T record) {
        return (T) roundTrip(CODECS, Collections.singletonList(record)).get(0);
    }

    private static Arbitrary<Object> values(int depth) {
        Arbitrary<Object> leaves = Arbitraries.oneOf(
                Arbitraries.longs(),
                Arbitraries.integers(),
                Arbitraries.shorts(),
                Arbitraries.bytes(),
                Arbitraries.chars(),
                Arbitraries.doubles(),
                Arbitraries.floats(),
                Arbitraries.strings().ofMaxLength(300),
                Arbitraries.strings().withCharRange('\0', '\u00ff').ofMaxLength(10),
                Arbitraries.<Object>of(
                        Double.NaN,
                        -0.0,
                        Float.NaN,
                        true,
                        false,
                        "\ud800",
                        "a\0b\udfff",
                        Colour.RED,
                        Colour.GREEN,
                        BigDecimal.TEN),
                Arbitraries.integers().map(x -> new Point(x, x / 3.0, x % 2 == 0 ? null : "p")),
                Arbitraries.just(null));
        if (depth == 0) {
            return leaves;
        }
        Arbitrary<Object> inner = values(depth - 1);
        // A tuple that holds NaN does not equal its own copy.
        Arbitrary<Object> inTuple = inner.filter(value -> !String.valueOf(value).equals("NaN"));
        return Arbitraries.oneOf(
                leaves,
                Combinators.combine(inTuple, inTuple).as(Tuple2::new),
                Combinators.combine(inner, inner).as(Holder::new),
                inner.list().ofMaxSize(4).map(ArrayList::new),
                inner.list().ofMaxSize(4).map(HashSet::new),
                Arbitraries.maps(inTuple, inner).ofMaxSize(3).map(HashMap::new),
                inner.list().ofMaxSize(4).map(Collections::unmodifiableList));
    }

    @Provide
    Arbitrary<List<Object>> streams() {
        return values(2).list().ofMaxSize(30);
    }

    @Property(tries = 500, seed = "1")
    void recordsSurviveWhereverTheirTypeChanges(@ForAll("streams") List<Object> records, @ForAll boolean learnShapes) {
        List<Object> copy = roundTrip(learnShapes ? CODECS : GENERAL, records);

        assertThat(copy).isEqualTo(records);
        assertThat(scalarClasses(copy)).isEqualTo(scalarClasses(records));
    }

    @Property(tries = 300, seed = "2")
    void aCompiledShapeWritesAndReadsWhatThePlainOneDoes(@ForAll("streams") List<Object> records) {
        Codecs compiling = RoundTrips.compiling(Map.of());
        List<byte[]> chunks = encode(compiling, records);
        List<Object> copy = Iterators.toList(compiling.decode(chunks.iterator()));

        assertThat(chunks).containsExactlyElementsOf(encode(codecs(Map.of()), records));
        assertThat(copy).isEqualTo(records);
        assertThat(scalarClasses(copy)).isEqualTo(scalarClasses(records));
    }

    @Test
    void aShapeIsCompiledInTheMiddleOfALongRun() {
        Codecs codecs = codecs(Map.of());
        List<Derived> records = LongStream.range(0, 100_000)
                .mapToObj(i -> new Derived(i == 90_000 ? null : "d" + i, i))
                .toList();

        assertThat(roundTrip(codecs, records))
                .map(Derived.class::cast)
                .map(copy -> copy.name + copy.inherited + "/" + copy.scratch)
                .isEqualTo(records.stream()
                        .map(record -> record.name + record.inherited + "/0")
                        .toList());
    }

    @Test
    void elementsOfALongCollectionThatAreOneObjectStayOne() {
        List<int[]> arrays =
                new ArrayList<>(Stream.generate(() -> new int[1]).limit(5000).toList());
        arrays.add(arrays.get(4000));

        assertThat(RoundTrips.copiesOf(arrays))
                .allSatisfy(copy ->
                        assertThat(copy.get(5000)).isSameAs(copy.get(4000)).isNotSameAs(copy.get(0)));
    }

    @Test
    void aLongMapWithOneOddEntrySurvives() {
        Map<Long, Object> map = new HashMap<>();
        LongStream.range(0, 10_000).forEach(i -> map.put(i, i == 7001 ? (Object) 1.5 : "text " + i));

        assertThat(RoundTrips.copiesOf(map)).allSatisfy(copy -> assertThat(copy).isEqualTo(map));
    }

    @Test
    void aDenseGraphIsNotWalkedOncePerPath() {
        List<Unserialisable> nodes =
                Stream.generate(Unserialisable::new).limit(300).toList();
        nodes.forEach(node -> node.neighbours.addAll(nodes));

        Unserialisable copy = copyOf(nodes.get(0));

        assertThat(copy.neighbours.get(299).neighbours.get(0)).isSameAs(copy);
    }

    /** Tuples call 1 and 1L equal, so equality alone would not notice a changed box. */
    private static List<Class<?>> scalarClasses(List<Object> records) {
        return records.stream()
                .flatMap(record ->
                        record instanceof Tuple2<?, ?> pair ? Stream.of(pair._1(), pair._2()) : Stream.of(record))
                .filter(Number.class::isInstance)
                .<Class<?>>map(Object::getClass)
                .toList();
    }

    @Test
    void aLearntShapeIsWrittenOnceForManyRecords() {
        List<Tuple2<Long, Point>> records = LongStream.range(0, 1000)
                .mapToObj(i -> new Tuple2<>(i, new Point(1, 2, "ab")))
                .toList();

        List<byte[]> chunks = encode(CODECS, records);

        int bytesPerRecord = 4 + 4 + 8 + 3;
        assertThat(chunks)
                .singleElement()
                .satisfies(chunk ->
                        assertThat(chunk.length).isBetween(1000 * bytesPerRecord, 1000 * bytesPerRecord + 100));
    }

    @Test
    void arraysOfEveryKindSurvive() {
        Object[] arrays = {
            new byte[] {1, -1},
            new int[] {1, -1},
            new long[] {Long.MIN_VALUE},
            new double[] {Double.NaN, -0.0},
            new float[] {1.5f},
            new String[] {"a", null, "\u4e16"},
            new char[] {'x'},
            new boolean[] {true},
            new int[][] {{1}, {2, 3}},
            new Point[] {new Point(1, 2, "")},
            new byte[3 * ChunkWriter.CHUNK_BYTES]
        };
        for (Object array : arrays) {
            assertThat(copyOf(array)).isNotSameAs(array).hasSameClassAs(array).isEqualTo(array);
        }
    }

    @Test
    void transientFieldsAreLeftOutAndInheritedOnesKept() {
        for (Derived copy : List.of(
                copyOf(new Derived("d", 5)),
                copyOf(new ArrayList<>(List.of(new Derived("d", 5)))).get(0))) {
            assertThat(copy.name).isEqualTo("d");
            assertThat(copy.inherited).isEqualTo(5);
            assertThat(copy.scratch).isZero();
        }
    }

    @Test
    void aSubclassAmongItsParentsKeepsItsClass() {
        assertThat(roundTrip(CODECS, List.of(new Base(), new Derived("d", 1), new Base())))
                .<Class<?>>extracting(Object::getClass)
                .containsExactly(Base.class, Derived.class, Base.class);
    }

    @Test
    void aClassesOwnSerialFormIsUsedAtAnyDepth() {
        Doubler doubler = new Doubler();
        doubler.value = 21;

        assertThat(copyOf(doubler).value).isEqualTo(42);
        assertThat(copyOf(new Tuple2<>(1, doubler))._2().value).isEqualTo(42);
        assertThat(((Doubler) copyOf(new Holder(1, doubler)).b()).value).isEqualTo(42);
        assertThat(copyOf(new ArrayList<>(List.of(Singleton.INSTANCE))).get(0)).isSameAs(Singleton.INSTANCE);
        assertThat(copyOf(new External()).seen).isEqualTo("written");
    }

    @Test
    void sharedReferencesAndCyclesSurvive() {
        int[] shared = {1};
        List<Object> pairs =
                roundTrip(CODECS, List.of(new Holder(new int[] {1}, new int[] {2}), new Holder(shared, shared)));
        Holder acrossSerialisers = copyOf(new Holder(shared, List.of(shared)));
        Link ring = new Link();
        ring.next = new Link();
        ring.next.next = ring;
        ring.payload = new TreeSet<>(List.of(1));

        Link ringCopy = copyOf(ring);

        assertThat(((Holder) pairs.get(1)).a()).isSameAs(((Holder) pairs.get(1)).b());
        assertThat(((List<?>) acrossSerialisers.b()).get(0)).isSameAs(acrossSerialisers.a());
        assertThat(ringCopy.next.next).isSameAs(ringCopy);
    }

    @Test
    void collectionsOfEveryKindSurvive() {
        Map<String, Integer> map = new HashMap<>(Map.of("a", 1, "b", 2));
        List<Object> collections = List.of(
                List.of(1, 2),
                Set.of(1),
                Map.of(1, 2),
                Arrays.asList(1, null),
                Stream.of(1, null).toList(),
                new ArrayList<>(List.of(1, 2, 3)).subList(1, 3),
                Collections.unmodifiableMap(map),
                map.keySet(),
                Collections.emptyList(),
                new ConcurrentHashMap<>(map),
                new EnumMap<>(Map.of(Colour.GREEN, 1)),
                List.of(new Point(1, 2, "not serialisable")),
                new Tuple3<>(1, "b", 3.0),
                List.of(Optional.of(1), Optional.empty()),
                UUID.randomUUID(),
                Duration.ofDays(1));
        TreeMap<String, Integer> sorted = new TreeMap<>(Comparator.reverseOrder());
        sorted.putAll(map);

        collections.forEach(collection -> assertThat(copyOf(collection)).isEqualTo(collection));
        assertThat(copyOf(sorted).firstKey()).isEqualTo("b");
    }

    @Test
    void aSerialisableLambdaSurvives() throws Exception {
        int offset = 2;
        Function<Integer, Integer> lambda = x -> x + offset;

        assertThat(copyOf(new Tuple2<>("f", lambda))._2().call(1)).isEqualTo(3);
    }

    @Test
    void aRecordThatCannotBeSerialisedIsNamedWithItsCulprit() {
        assertThatThrownBy(() -> copyOf(new Holder(1, Thread.currentThread())))
                .hasMessageContaining("Holder cannot be serialised: it holds a java.lang.Thread.");
    }

    @Test
    void aRecordThatIsItselfTheCulpritIsNotSaidToHoldIt() {
        assertThatThrownBy(() -> copyOf(new HttpCookie("name", "value")))
                .hasMessage("A java.net.HttpCookie cannot be serialised. Put only its data in the record, or register"
                        + " a Kryo serialiser for it.");
    }

    @Test
    void aLongListOfOneStringHoldsItOnce() {
        List<String> copy = copyOf(new ArrayList<>(Collections.nCopies(10_000, "label".repeat(100))));

        List<String> ofShort = copyOf(new ArrayList<>(Collections.nCopies(10_000, "label")));

        assertThat(copy.get(9999)).isSameAs(copy.get(0));
        assertThat(ofShort.get(9999)).isSameAs(ofShort.get(0));
    }

    @Test
    void aCycleOfClassesThatAreNotSerialisableSurvivesEveryWay() {
        Unserialisable node = new Unserialisable();
        node.neighbours.add(new Unserialisable());
        node.neighbours.get(0).neighbours.add(node);
        node.neighbours.get(0).extra = Collections.unmodifiableMap(new HashMap<>(Map.of("up", node)));
        node.extra = node;

        assertThat(RoundTrips.copiesOf(node)).allSatisfy(copy -> {
            assertThat(copy.neighbours.get(0).neighbours.get(0)).isSameAs(copy);
            assertThat(((Map<?, ?>) copy.neighbours.get(0).extra).get("up")).isSameAs(copy);
            assertThat(copy.extra).isSameAs(copy);
        });
    }

    @Test
    void aCycleThatCannotBeRebuiltIsRefused() {
        List<Object> members = new ArrayList<>();
        Holder immutable = new Holder(members, new TreeMap<>());
        members.add(immutable);

        assertThatThrownBy(() -> copyOf(immutable)).hasMessageContainingAll("Holder", "cycle", "Serializable");
    }
}
