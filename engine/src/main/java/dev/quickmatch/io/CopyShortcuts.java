package dev.quickmatch.io;

import dev.quickmatch.codec.DeepCopier.Shortcut;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.avro.generic.GenericData;
import org.apache.avro.util.Utf8;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.ByteWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ShortWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.VIntWritable;
import org.apache.hadoop.io.VLongWritable;
import org.jspecify.annotations.Nullable;

/**
 * Copies the exact classes that readers use most. A reused buffer is as large as its largest record, and these copies
 * leave out the spare room.
 */
final class CopyShortcuts {
    private static final Map<Class<?>, UnaryOperator<Object>> SIMPLE = Map.ofEntries(
            simple(Text.class, Text::new),
            simple(BytesWritable.class, bytes -> new BytesWritable(bytes.copyBytes())),
            simple(LongWritable.class, number -> new LongWritable(number.get())),
            simple(IntWritable.class, number -> new IntWritable(number.get())),
            simple(ShortWritable.class, number -> new ShortWritable(number.get())),
            simple(ByteWritable.class, number -> new ByteWritable(number.get())),
            simple(VLongWritable.class, number -> new VLongWritable(number.get())),
            simple(VIntWritable.class, number -> new VIntWritable(number.get())),
            simple(DoubleWritable.class, number -> new DoubleWritable(number.get())),
            simple(FloatWritable.class, number -> new FloatWritable(number.get())),
            simple(BooleanWritable.class, flag -> new BooleanWritable(flag.get())),
            simple(byte[].class, byte[]::clone),
            simple(StringBuilder.class, StringBuilder::new),
            simple(NullWritable.class, same -> same),
            simple(String.class, same -> same),
            simple(Long.class, same -> same),
            simple(Integer.class, same -> same),
            simple(Double.class, same -> same));

    private CopyShortcuts() {}

    /** For a class that refers to nothing of the program's, so that a copy is cheap and always whole. */
    static @Nullable UnaryOperator<Object> ofSimple(Class<?> type) {
        return SIMPLE.get(type);
    }

    static @Nullable Shortcut of(Class<?> type) {
        UnaryOperator<Object> simple = SIMPLE.get(type);
        // Two references to one array must stay so.
        if (simple != null && !type.isArray()) {
            return (value, parts) -> simple.apply(value);
        }
        // By name, so that a job without Avro does not load it.
        return switch (type.getName()) {
            case "java.nio.HeapByteBuffer" -> (value, parts) -> copyOf((ByteBuffer) value);
            case "org.apache.avro.util.Utf8" -> (value, parts) -> Avro.copyOfText(value);
            case "org.apache.avro.generic.GenericData$Array" -> Avro::copyOfArray;
            case "org.apache.avro.generic.GenericData$Record" -> Avro::copyOfRecord;
            default -> null;
        };
    }

    private static <T> Map.Entry<Class<?>, UnaryOperator<Object>> simple(Class<T> type, UnaryOperator<T> copy) {
        return Map.entry(type, value -> copy.apply(type.cast(value)));
    }

    private static ByteBuffer copyOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.limit()];
        buffer.get(0, bytes);
        return ByteBuffer.wrap(bytes).position(buffer.position()).order(buffer.order());
    }

    private static final class Avro {
        static Object copyOfText(Object text) {
            return new Utf8((Utf8) text);
        }

        static Object copyOfRecord(Object value, UnaryOperator<@Nullable Object> copyOfPart) {
            GenericData.Record record = (GenericData.Record) value;
            GenericData.Record copy = new GenericData.Record(record.getSchema());
            for (int i = record.getSchema().getFields().size() - 1; i >= 0; i--) {
                copy.put(i, copyOfPart.apply(record.get(i)));
            }
            return copy;
        }

        static Object copyOfArray(Object value, UnaryOperator<@Nullable Object> copyOfPart) {
            GenericData.Array<?> array = (GenericData.Array<?>) value;
            List<@Nullable Object> items = new ArrayList<>(array.size());
            array.forEach(item -> items.add(copyOfPart.apply(item)));
            return new GenericData.Array<>(array.getSchema(), items);
        }
    }
}
