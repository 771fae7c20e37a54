package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.copiesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.FieldSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.UsageException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.io.Text;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class KryoTest {
    private static final Map<String, String> KRYO_CHOSEN =
            Map.of(SerialKeys.SERIALIZER.key(), "org.apache.spark.serializer.KryoSerializer");
    static final Map<String, String> SETTINGS = registrators(Marking.class, Adjusting.class);

    /** Tells by {@code marked} that its own serialiser read it. */
    static class Box implements Serializable {
        Object content;
        boolean marked;
    }

    static final class Registered extends Box {}

    static class Family extends Box {}

    static final class Member extends Family {}

    @DefaultSerializer(BoxSerializer.class)
    static final class Annotated extends Box {}

    static final class SelfWriting extends Box implements KryoSerializable {
        @Override
        public void write(Kryo kryo, Output out) {
            kryo.writeClassAndObject(out, content);
        }

        @Override
        public void read(Kryo kryo, Input in) {
            content = kryo.readClassAndObject(in);
            marked = true;
        }
    }

    static final class Listing extends Box implements KryoSerializable {
        @Override
        public void write(Kryo kryo, Output out) {
            kryo.writeObject(out, content);
        }

        @Override
        public void read(Kryo kryo, Input in) {
            content = kryo.readObject(in, ArrayList.class);
        }
    }

    static final class Trimmed extends Box {}

    static final class ByJava extends Box {}

    static class Parent {
        int inherited;
    }

    static final class Child extends Parent implements Serializable {}

    static final class Caching implements Serializable {
        transient List<String> cache = new ArrayList<>();
    }

    static final class Partial {
        @FieldSerializer.Optional("never")
        Object skipped;
    }

    record Holder(Box box, int number) {}

    public static final class BoxSerializer extends Serializer<Box> {
        @Override
        public void write(Kryo kryo, Output out, Box box) {
            try {
                kryo.writeClassAndObject(out, box.content);
            } catch (RuntimeException e) {
                throw new IllegalStateException("As careful code wraps failures", e);
            }
        }

        @Override
        public Box read(Kryo kryo, Input in, Class<? extends Box> type) {
            Box box = kryo.newInstance(type);
            kryo.reference(box);
            box.content = kryo.readClassAndObject(in);
            box.marked = true;
            return box;
        }
    }

    static final class Marking implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            kryo.register(Registered.class, new BoxSerializer(), 10);
            kryo.addDefaultSerializer(Family.class, BoxSerializer.class);
            kryo.setRegistrationRequired(true);
        }
    }

    static final class Adjusting implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            ((FieldSerializer<?>) kryo.register(Trimmed.class).getSerializer()).removeField("content");
            kryo.register(ByJava.class, new JavaSerializer());
        }
    }

    static final class Shouting implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            kryo.register(String.class, new Serializer<String>() {
                @Override
                public void write(Kryo kryo, Output out, String text) {
                    out.writeString(text.replace('.', '!'));
                }

                @Override
                public String read(Kryo kryo, Input in, Class<? extends String> type) {
                    return in.readString();
                }
            });
        }
    }

    static final class ForEverything implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            kryo.setDefaultSerializer(BoxSerializer.class);
        }
    }

    static final class ForKryo4 implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            throw new NoSuchMethodError("'void com.esotericsoftware.kryo.Kryo.setAsmEnabled(boolean)'");
        }
    }

    static Map<String, String> registrators(Class<?>... types) {
        List<String> names = List.of(types).stream().map(Class::getName).toList();
        return Map.of(SerialKeys.KRYO_REGISTRATORS.key(), String.join(", ", names));
    }

    static <T extends Box> T holding(T box, Object content) {
        box.content = content;
        return box;
    }

    @Test
    void aUsersSerialiserIsUsedWhereverItsClassOccursAndWhateverItHolds() {
        List<Object> contents =
                List.of("a", new TreeMap<>(Map.of(1, new Text("b"))), new ArrayList<>(List.of(TimeUnit.DAYS)));
        for (Box box : List.of(new Registered(), new Member(), new Annotated(), new SelfWriting())) {
            for (Object content : contents) {
                assertThat(copiesOf(new Tuple2<>(1, new Holder(holding(box, content), 2)), SETTINGS))
                        .map(pair -> pair._2().box())
                        .allMatch(copy -> copy.marked && copy.content.equals(content));
            }
        }
    }

    @Test
    void aClassThatDeclaresItsSerialiserNeedsNoRegistration() {
        assertThat(copiesOf(new Annotated(), KRYO_CHOSEN)).allMatch(copy -> copy.marked);
        assertThat(copiesOf(new SelfWriting(), KRYO_CHOSEN)).allMatch(copy -> copy.marked);
    }

    @Test
    void underJavasRulesKryoTakesOnlyWhatJavaCannotWrite() {
        Map<String, String> java = new HashMap<>(SETTINGS);
        java.put(SerialKeys.SERIALIZER.key(), "org.apache.spark.serializer.JavaSerializer");

        for (Box box : List.of(new Registered(), new Member(), new Annotated(), new SelfWriting())) {
            assertThat(copiesOf(holding(box, "a"), java)).allMatch(copy -> !copy.marked && copy.content.equals("a"));
        }
        assertThat(copiesOf(new SelfWriting())).noneMatch(copy -> copy.marked);
        assertThat(copiesOf(holding(new Trimmed(), Thread.currentThread()), java))
                .allMatch(copy -> copy.content == null);
    }

    @Test
    void aSerialiserMayReadAListAsAnotherClassThanItWrote() {
        assertThat(copiesOf(holding(new Listing(), List.of("a", "b")), KRYO_CHOSEN))
                .allMatch(copy -> copy.content.equals(List.of("a", "b")));
    }

    @Test
    void kryosOwnSerialisersWorkAsTheRegistratorAdjustedThem() {
        assertThat(copiesOf(holding(new Trimmed(), Thread.currentThread()), SETTINGS))
                .allMatch(copy -> copy.content == null);
        assertThat(copiesOf(holding(new ByJava(), "a"), SETTINGS)).allMatch(copy -> copy.content.equals("a"));
    }

    @Test
    void evenStringsAndTheFallbackCanBeTakenOver() {
        assertThat(copiesOf("a.", registrators(Shouting.class))).containsOnly("a!");
        assertThat(copiesOf(new Box(), registrators(ForEverything.class))).allMatch(copy -> copy.marked);
    }

    @Test
    void aClassThatIsMerelyRegisteredKeepsItsShape() {
        Codecs codecs = codecs(
                Map.of(SerialKeys.KRYO_CLASSES.key(), Box.class.getName() + ",[I,org.apache.hadoop.io.Writable"));

        assertThat(RoundTrips.encode(codecs, List.of(new Box(), new Box())))
                .containsExactlyElementsOf(RoundTrips.encode(codecs(Map.of()), List.of(new Box(), new Box())));
    }

    @Test
    void choosingKryoKeepsTheFieldsOfAParentThatIsNotSerialisable() {
        Child child = new Child();
        child.inherited = 1;

        assertThat(copiesOf(child)).allMatch(copy -> copy.inherited == 0);
        assertThat(copiesOf(child, KRYO_CHOSEN)).allMatch(copy -> copy.inherited == 1);
    }

    @Test
    void choosingKryoRunsConstructorsAndObeysItsAnnotations() {
        Partial partial = new Partial();
        partial.skipped = Thread.currentThread();

        assertThat(copiesOf(new Caching())).allMatch(copy -> copy.cache == null);
        assertThat(copiesOf(new Caching(), KRYO_CHOSEN)).allMatch(copy -> copy.cache != null);
        assertThat(copiesOf(partial, KRYO_CHOSEN)).allMatch(copy -> copy.skipped == null);
    }

    @Test
    void aCycleThroughAUsersSerialiserSurvivesUnlessItNeedsJavaToo() {
        Box box = new Registered();
        box.content = new ArrayList<>(List.of(box));
        assertThat(copiesOf(box, SETTINGS)).allMatch(copy -> ((List<?>) copy.content).get(0) == copy);

        box.content = new TreeMap<>(Map.of(1, box));

        assertThatThrownBy(() -> codecs(SETTINGS).copy(box)).hasStackTraceContaining("is part of a cycle");
    }

    @Test
    void aWrongNameIsReportedWithItsSettingAtTheFirstRecord() {
        for (String key : List.of(SerialKeys.KRYO_REGISTRATORS.key(), SerialKeys.KRYO_CLASSES.key())) {
            assertThatThrownBy(() -> codecs(Map.of(key, "com.example.Typo")).copy(1))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContainingAll("com.example.Typo", key);
        }
        assertThatThrownBy(() -> codecs(registrators(Box.class)).copy(1))
                .hasMessageContainingAll("Box", "must implement KryoRegistrator");
    }

    @Test
    void codeThatNeedsKryo4IsToldSo() {
        assertThatThrownBy(() -> codecs(registrators(ForKryo4.class)).copy(1))
                .hasMessageContainingAll("ForKryo4", "setAsmEnabled", "Kryo 5");
    }

    @Test
    void aMisspeltSerialiserIsRefused() {
        assertThatThrownBy(
                        () -> codecs(Map.of(SerialKeys.SERIALIZER.key(), "org.apache.spark.serializer.KyroSerializer")))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll(
                        "org.apache.spark.serializer.KyroSerializer", "spark.serializer", "KryoSerializer");
    }
}
