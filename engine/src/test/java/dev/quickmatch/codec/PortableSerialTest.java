package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.esotericsoftware.kryo.Kryo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.avro.mapred.AvroKey;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class PortableSerialTest {
    private static final Codecs CODECS = codecs(KryoTest.SETTINGS);

    record Point(int x, String label) {}

    record Older(int count, String gone) {}

    record Newer(long added, int count) {}

    static final class Ring {
        Ring next;
    }

    static final class MoreClasses implements KryoRegistration {
        @Override
        public void registerClasses(Kryo kryo) {
            kryo.register(Point.class);
            kryo.register(HashMap.class);
        }
    }

    private static List<Object> values() {
        return List.of(
                new Tuple2<>(new Point(1, "p"), Optional.of(ByteBuffer.wrap(new byte[] {1}))),
                new Tuple2<>(new Text("t"), NullWritable.get()),
                new AvroKey<>(AvroTest.team(1)),
                AvroTest.filled(new AvroTest.User(), "s", 5));
    }

    private static List<Object> boxed() {
        return new ArrayList<>(List.of(new Point(2, "q"), TimeUnit.DAYS, 3, new HashMap<>(Map.of("k", 4L))));
    }

    /** What the fixture holds. A new form gets a new fixture; this one is never written again. */
    static Object[] pinned() {
        Ring ring = new Ring();
        ring.next = ring;
        return new Object[] {values(), ring, KryoTest.holding(new KryoTest.Registered(), boxed())};
    }

    private static Object read(byte[] bytes, Codecs codecs) throws IOException {
        return PortableSerial.read(bytes, bytes.length, codecs);
    }

    private static byte[] fixture(String name) throws IOException {
        try (InputStream in = PortableSerialTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @Test
    void whatTheFirstReleaseWroteIsStillReadWhateverIsRegisteredSince() throws IOException {
        Codecs later = codecs(KryoTest.registrators(KryoTest.Marking.class, MoreClasses.class));

        Object[] records = (Object[]) read(fixture("stand-ins.ser"), later);

        assertThat(records[0]).isEqualTo(values());
        assertThat(((Ring) records[1]).next).isSameAs(records[1]);
        assertThat(((KryoTest.Box) records[2]).content).isEqualTo(boxed());
    }

    @Test
    void writablesOfVersionOneAreReadFromTheirBytes() throws IOException {
        assertThat((Object[]) read(fixture("writables-v1.ser"), CODECS))
                .extracting(Object::toString)
                .containsExactly("1 none", "2 none", "{k=v}");
    }

    @Test
    void theFormsOfVersionTwoAreReadUnderEitherSerialiser() throws IOException {
        for (Codecs codecs : List.of(CODECS, codecs(Map.of()))) {
            assertThat((Object[]) read(fixture("stand-ins-v2.ser"), codecs))
                    .extracting(Object::toString)
                    .containsExactly("1 kg", "2 two", "{k=v}", "odd[1, 3]", "a=1", "UTF-8", "OptionalInt[1]");
        }
    }

    @Test
    void aRecordIsNotReadWithoutTheKryoSerialiserThatWroteIt() {
        assertThatThrownBy(() -> read(fixture("stand-ins.ser"), codecs(Map.of())))
                .hasMessageContainingAll("Registered", "BoxSerializer", "spark.kryo.registrator");
    }

    @Test
    void fieldsGoByNameSoAClassMayGainAndLoseSome() throws IOException {
        String older = new String(PortableSerial.writeRecord(new Older(7, "x"), CODECS), ISO_8859_1);

        assertThat(read(older.replace("$Older", "$Newer").getBytes(ISO_8859_1), CODECS))
                .isEqualTo(new Newer(0, 7));
    }

    @Test
    void anObjectFileIsAStandardStream() throws Exception {
        Object[] records = {new Tuple2<>("a", List.of(1))};
        byte[] bytes = PortableSerial.write(records);

        assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes)).readObject())
                .isEqualTo(records);
        assertThat(read(bytes, CODECS)).isEqualTo(records);
    }

    @Test
    void anObjectFileRefusesWhatIsNotSerialisable() {
        assertThatThrownBy(() -> PortableSerial.write(new Tuple2<>(1, new Text())))
                .isInstanceOf(NotSerializableException.class)
                .hasMessageContainingAll("org.apache.hadoop.io.Text", "object file", "Serializable");
    }
}
