package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.copiesOf;
import static dev.quickmatch.codec.RoundTrips.encode;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.key.KeyEquality;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.FixedSize;
import org.apache.avro.specific.SpecificFixed;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.Utf8;
import org.apache.hadoop.io.NullWritable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

class AvroTest {
    static final Schema USER = SchemaBuilder.record("User")
            .fields()
            .optionalString("name")
            .requiredInt("age")
            .endRecord();
    private static final Schema SUIT = SchemaBuilder.enumeration("Suit").symbols("HEARTS", "CLUBS");
    private static final Schema HASH = SchemaBuilder.fixed("Hash").size(2);
    private static final Schema USERS = Schema.createArray(USER);
    private static final Schema TEAM = Schema.createRecord(
            "Team",
            null,
            null,
            false,
            List.of(
                    new Schema.Field("members", USERS),
                    new Schema.Field("suit", SUIT),
                    new Schema.Field("hash", HASH),
                    new Schema.Field("logo", Schema.create(Schema.Type.BYTES)),
                    new Schema.Field("byName", Schema.createMap(USER))));

    /** What Avro's compiler would generate. */
    static final class User extends SpecificRecordBase {
        private final Object[] values = new Object[2];

        @Override
        public Schema getSchema() {
            return USER;
        }

        @Override
        public Object get(int field) {
            return values[field];
        }

        @Override
        public void put(int field, Object value) {
            values[field] = value;
        }
    }

    @FixedSize(2)
    static final class Hash extends SpecificFixed {
        @Override
        public Schema getSchema() {
            return HASH;
        }

        @Override
        public void writeExternal(ObjectOutput out) {
            throw new AssertionError();
        }

        @Override
        public void readExternal(ObjectInput in) {
            throw new AssertionError();
        }
    }

    static <T extends GenericRecord> T filled(T record, Object... values) {
        for (int i = 0; i < values.length; i++) {
            record.put(i, values[i]);
        }
        return record;
    }

    static GenericRecord user(int age) {
        return filled(new GenericData.Record(USER), age % 3 == 0 ? null : new Utf8("u" + age), age);
    }

    static GenericRecord team(int age) {
        return filled(
                new GenericData.Record(TEAM),
                new GenericData.Array<>(USERS, List.of(user(age), user(2))),
                new GenericData.EnumSymbol(SUIT, "CLUBS"),
                new GenericData.Fixed(HASH, new byte[] {1, 2}),
                ByteBuffer.wrap(new byte[] {3}),
                new HashMap<>(Map.of(new Utf8("k"), user(age))));
    }

    @Test
    void everyKindOfAvroDataSurvivesAndStaysTheSameKey() {
        Hash hash = new Hash();
        hash.bytes(new byte[] {4, 5});
        List<Object> records = List.of(
                user(1),
                team(1),
                filled(new User(), new Utf8("s"), 5),
                hash,
                new Utf8(new byte[] {-1, 0, 65}),
                new AvroValue<>(team(3)),
                new Tuple2<>(new AvroKey<>(user(1)), NullWritable.get()));

        for (Object record : records) {
            assertThat(copiesOf(record)).allSatisfy(copy -> {
                assertThat(copy).isEqualTo(record).isNotSameAs(record).hasSameClassAs(record);
                assertThat(KeyEquality.hash(copy)).isEqualTo(KeyEquality.hash(record));
            });
        }
    }

    @Test
    void aRecordsValuesKeepTheirClassesEvenIfItIsHalfFilled() {
        assertThat(copiesOf(filled(new GenericData.Record(USER), "a string")))
                .allMatch(copy -> copy.get("name").equals("a string") && copy.get("age") == null);
        assertThat(copiesOf(team(1))).allMatch(copy -> copy.get("members") instanceof GenericData.Array);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChunkHoldsEachSchemaOnce(boolean fastPaths) {
        Codecs codecs = codecs(Map.of(), fastPaths);
        List<List<?>> streams = List.of(
                IntStream.range(0, 500).mapToObj(AvroTest::user).toList(),
                IntStream.range(0, 500)
                        .mapToObj(i -> i % 2 == 0 ? user(i) : team(i))
                        .toList(),
                IntStream.range(0, 500).mapToObj(i -> List.of(user(i))).toList());

        for (List<?> records : streams) {
            assertThat(RoundTrips.roundTrip(codecs, records)).isEqualTo(records);
            assertThat(encode(codecs, records))
                    .allSatisfy(chunk -> assertThat(new String(chunk, ISO_8859_1).split("\"type\":\"record\"", -1))
                            .hasSizeLessThanOrEqualTo(5));
        }
    }

    @Test
    void aRecordCanBeReadFromTheMiddleOfItsChunk() {
        Codecs codecs = codecs(Map.of());
        byte[] chunk = encode(codecs, List.of(user(1), user(2))).get(0);
        ChunkReader first = codecs.open(chunk);
        first.next();

        assertThat(codecs.open(chunk).recordAt(first.position())).isEqualTo(user(2));
    }

    @Test
    void aWrappedEnumHashesAlikeInEveryJvm() {
        assertThat(KeyEquality.hash(new AvroKey<>(TimeUnit.DAYS))).isEqualTo(31 + "DAYS".hashCode());
    }
}
