package dev.quickmatch.io;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.apache.avro.generic.GenericArray;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroValue;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.Utf8;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Copies what Avro's readers give, sharing its schemas. It goes by the values' classes, where Avro's own deep copy goes
 * by the schema, and so fails on logical types that the reader has converted.
 *
 * @param other copies what is not Avro's
 */
record AvroCopies(UnaryOperator<Object> other) {
    static boolean covers(Object value) {
        return value instanceof AvroKey<?> || value instanceof AvroValue<?> || value instanceof IndexedRecord;
    }

    Object copy(Object value) {
        return requireNonNull(copyOf(value));
    }

    private @Nullable Object copyOf(@Nullable Object value) {
        if (value == null || isImmutable(value)) {
            return value;
        } else if (value instanceof Utf8 text) {
            return new Utf8(text);
        } else if (value.getClass() == AvroKey.class) {
            return new AvroKey<>(copyOf(((AvroKey<?>) value).datum()));
        } else if (value.getClass() == AvroValue.class) {
            return new AvroValue<>(copyOf(((AvroValue<?>) value).datum()));
        } else if (value.getClass() == GenericData.Record.class) {
            IndexedRecord record = (IndexedRecord) value;
            return fill(new GenericData.Record(record.getSchema()), record);
        } else if (value instanceof SpecificRecordBase record) {
            return fill(ReflectionUtils.newInstance(record.getClass(), null), record);
        } else if (value instanceof GenericArray<?> array) {
            List<@Nullable Object> items = new ArrayList<>(array.size());
            array.forEach(item -> items.add(copyOf(item)));
            return new GenericData.Array<>(array.getSchema(), items);
        } else if (value.getClass() == HashMap.class) {
            Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
            ((Map<?, ?>) value).forEach((key, item) -> entries.put(copyOf(key), copyOf(item)));
            return entries;
        } else if (value instanceof ByteBuffer bytes) {
            return ByteBuffer.allocate(bytes.remaining()).put(bytes.duplicate()).flip();
        } else if (value instanceof GenericData.Fixed fixed && value.getClass() == GenericData.Fixed.class) {
            return new GenericData.Fixed(fixed.getSchema(), fixed.bytes().clone());
        }
        return other.apply(value);
    }

    private static boolean isImmutable(Object value) {
        return value instanceof String
                || value instanceof Number
                || value instanceof Boolean
                || value instanceof GenericData.EnumSymbol
                || value instanceof Enum<?>
                || value instanceof Temporal
                || value instanceof UUID;
    }

    private IndexedRecord fill(IndexedRecord copy, IndexedRecord record) {
        int fields = record.getSchema().getFields().size();
        for (int i = 0; i < fields; i++) {
            copy.put(i, copyOf(record.get(i)));
        }
        return copy;
    }
}
