package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.copiesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.codec.ProgramClasses.Headers;
import dev.quickmatch.codec.ProgramClasses.Labelled;
import dev.quickmatch.codec.ProgramClasses.Tally;
import dev.quickmatch.codec.ProgramClasses.Weight;
import dev.quickmatch.config.SerialKeys;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.Externalizable;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** A class of the program's comes back whole, and as the same class, under either serialiser. */
class ProgramClassesTest {
    private static final Map<String, String> KRYO =
            Map.of(SerialKeys.SERIALIZER.key(), "org.apache.spark.serializer.KryoSerializer");

    static final class Unwritable implements Writable {
        transient int hash;
        String name;
        Unwritable self = this;

        @Override
        public void write(DataOutput out) {
            throw new UnsupportedOperationException("only in name");
        }

        @Override
        public void readFields(DataInput in) {}
    }

    static final class WithLambda extends Weight {
        final IntUnaryOperator scale = amount -> 2 * amount;
    }

    static final class Tagged extends Text {
        String tag;
    }

    static final class LowerCase extends HashMap<String, Integer> {
        @SuppressWarnings("UnnecessaryLambda") // It is what cannot be serialised.
        private final UnaryOperator<String> normalise = key -> key.toLowerCase(Locale.ROOT);

        @Override
        public Integer get(Object key) {
            return super.get(normalise.apply((String) key));
        }
    }

    static final class Guarded {
        final Object lock = new Object();
        final DoubleSummaryStatistics seen = new DoubleSummaryStatistics() {};
    }

    static final class Secretive implements Serializable {
        String secret;

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.putFields();
            out.writeFields();
        }
    }

    public static final class Hollow implements Externalizable {
        String name;

        @Override
        public void writeExternal(ObjectOutput out) {}

        @Override
        public void readExternal(ObjectInput in) {}
    }

    static final class Refusing implements Serializable {
        transient int hash;
        String name = "r";

        private void writeObject(ObjectOutputStream out) throws IOException {
            throw new NotSerializableException("on purpose");
        }
    }

    static class Parent {
        int inherited;
    }

    static final class Child extends Parent implements Serializable {
        transient int hash;

        private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
            in.defaultReadObject();
        }
    }

    static final class Rounded implements Serializable {
        double exact = 1.25;

        private Object writeReplace() {
            return Math.round(exact);
        }
    }

    private static <T> List<T> underBoth(T record) {
        List<T> copies = new ArrayList<>(copiesOf(record));
        copies.addAll(copiesOf(record, KRYO));
        return copies;
    }

    private static void assertWhole(List<?> copies, Object record) {
        assertThat(copies)
                .allSatisfy(copy -> assertThat(copy).hasSameClassAs(record).hasToString(record.toString()));
    }

    @Test
    void aWritableKeepsWhatItDoesNotWrite() {
        Tagged tagged = new Tagged();
        tagged.set("text");
        tagged.tag = "tag";
        MapWritable map = new MapWritable();
        map.put(new Text("k"), Weight.of(1, "kg"));

        for (Object record : List.of(Weight.of(1, "kg"), Tally.of(2, "two"), map)) {
            assertWhole(underBoth(record), record);
        }
        assertThat(underBoth(tagged)).allMatch(copy -> copy.equals(tagged) && copy.tag.equals("tag"));
    }

    @Test
    void underKryoAWritableNeedNotBeAbleToWrite() {
        Unwritable row = new Unwritable();
        row.name = "a";

        for (boolean fastPaths : List.of(true, false)) {
            assertThat((Unwritable) codecs(KRYO, fastPaths).copy(row))
                    .matches(copy -> copy.name.equals("a") && copy.self == copy);
        }
        assertThatThrownBy(() -> codecs(Map.of()).copy(row)).hasMessageContaining("only in name");
    }

    @Test
    void aWritableWhoseFieldsCannotBeSerialisedWritesItself() {
        WithLambda weight = new WithLambda();
        weight.amount = 4;

        assertThat(underBoth(new Tuple2<>(Weight.of(1, "kg"), weight))).allSatisfy(copy -> {
            assertThat(copy._1()).hasToString("1 kg");
            assertThat(copy._2().scale.applyAsInt(copy._2().amount)).isEqualTo(8);
        });
    }

    @Test
    void aMapOfTheProgramsKeepsItsBehaviour() {
        Headers headers = new Headers();
        headers.put("content-type", "text");

        assertThat(underBoth(headers)).allMatch(copy -> "text".equals(copy.get("Content-Type")));
    }

    @Test
    void transientElementsAreAddedToANewInstance() {
        Labelled list = Labelled.of("odd", 1, 3);

        assertWhole(underBoth(list), list);
    }

    @Test
    void onlyKryoMakesAnewWhatASerialisableMapCannotWrite() {
        LowerCase map = new LowerCase();
        map.put("a", 1);

        assertThat(copiesOf(map, KRYO)).allMatch(copy -> copy.get("A") == 1);
        assertThatThrownBy(() -> copiesOf(map)).hasMessageContaining("cannot be serialised");
    }

    @Test
    void aViewComesBackAsAnOrdinaryCollectionThatFindsTheSame() {
        Map<String, Integer> caseless = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        caseless.put("a", 1);
        IntUnaryOperator square = i -> i * i;
        List<Integer> squares = new AbstractList<>() {
            @Override
            public Integer get(int index) {
                return square.applyAsInt(index);
            }

            @Override
            public int size() {
                return 3;
            }
        };

        assertThat(underBoth(caseless.keySet())).allMatch(copy -> copy.contains("A"));
        assertThat(RoundTrips.<Object>copiesOf(squares)).containsOnly(List.of(0, 1, 4));
    }

    @Test
    void aViewIsRefusedRatherThanLoseElements() {
        IdentityHashMap<List<Integer>, Integer> byIdentity = new IdentityHashMap<>();
        byIdentity.put(new ArrayList<>(), 1);
        byIdentity.put(new ArrayList<>(), 2);

        assertThatThrownBy(() -> copiesOf(byIdentity.keySet())).hasMessageContaining("IdentityHashMap$KeySet");
    }

    @Test
    void theJdksSmallClassesNeedNotBeSerialisable() {
        for (Object record : List.of(
                DoubleStream.of(0.1, 0.2, 1e20).summaryStatistics(),
                IntStream.empty().summaryStatistics(),
                OptionalInt.of(1),
                OptionalLong.empty(),
                OptionalDouble.of(0.5),
                new StringJoiner(", ", "<", ">").add("a").add("b"),
                new WeakHashMap<>(Map.of(TimeUnit.DAYS, 2)),
                StandardCharsets.UTF_16LE)) {
            assertWhole(underBoth(record), record);
        }
        for (Map<String, Integer> map :
                List.of(Map.of("a", 1), new HashMap<>(Map.of("a", 1)), new TreeMap<>(Map.of("a", 1)))) {
            assertThat(underBoth(map.entrySet().iterator().next())).containsOnly(Map.entry("a", 1));
        }
    }

    @Test
    void aClassMayHoldOrExtendThem() {
        Guarded guarded = new Guarded();
        guarded.seen.accept(2);

        assertThat(copiesOf(guarded, KRYO)).allMatch(copy -> copy.lock != null && copy.seen.getSum() == 2);
    }

    @Test
    void underKryoAHookThatThrowsIsPassedOver() {
        assertThat(copiesOf(new Refusing(), KRYO)).allMatch(copy -> copy.name.equals("r"));
        assertThatThrownBy(() -> copiesOf(new Refusing())).hasMessageContaining("on purpose");
    }

    @Test
    void underKryoAHookIsNotObeyedAtTheCostOfAParentsFields() {
        Child child = new Child();
        child.inherited = 1;

        assertThat(copiesOf(child, KRYO)).allMatch(copy -> copy.inherited == 1);
    }

    @Test
    void underKryoNothingIsReplacedInsideTheUsualCollections() {
        var record =
                new LinkedHashMap<>(Map.of(1, new Tuple2<>(new Rounded(), new ArrayList<>(List.of(new Rounded())))));

        assertThat(copiesOf(record, KRYO))
                .map(copy -> copy.get(1))
                .allMatch(pair -> pair._1().exact == 1.25 && pair._2().get(0).exact == 1.25);
    }

    @Test
    void javasHooksCountOnlyUnderJavasRules() {
        Secretive secretive = new Secretive();
        secretive.secret = "s";
        Hollow hollow = new Hollow();
        hollow.name = "h";
        Tuple2<Secretive, Hollow> both = new Tuple2<>(secretive, hollow);

        assertThat(copiesOf(both)).allMatch(copy -> copy._1().secret == null && copy._2().name == null);
        assertThat(copiesOf(both, KRYO)).allMatch(copy -> "s".equals(copy._1().secret) && "h".equals(copy._2().name));
    }
}
