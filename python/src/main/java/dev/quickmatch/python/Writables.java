package dev.quickmatch.python;

import dev.quickmatch.config.UsageException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.io.ArrayWritable;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.ByteWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ShortWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.VIntWritable;
import org.apache.hadoop.io.VLongWritable;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/** The conversions that apply where a job names no converter. */
final class Writables {
    private Writables() {}

    /** Another class is left as it is, and reaches Python as a dictionary of its getters. */
    static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Text text) {
            return text.toString();
        } else if (value instanceof IntWritable number) {
            return number.get();
        } else if (value instanceof LongWritable number) {
            return number.get();
        } else if (value instanceof DoubleWritable number) {
            return number.get();
        } else if (value instanceof FloatWritable number) {
            return number.get();
        } else if (value instanceof ShortWritable number) {
            return number.get();
        } else if (value instanceof ByteWritable number) {
            return number.get();
        } else if (value instanceof VIntWritable number) {
            return number.get();
        } else if (value instanceof VLongWritable number) {
            return number.get();
        } else if (value instanceof BooleanWritable truth) {
            return truth.get();
        } else if (value instanceof BytesWritable bytes) {
            return bytes.copyBytes();
        } else if (value instanceof ArrayWritable array) {
            return Arrays.stream(array.get()).map(Writables::unwrap).toArray();
        } else if (value instanceof Map<?, ?> map && value instanceof Writable) {
            Map<@Nullable Object, @Nullable Object> plain = new HashMap<>();
            map.forEach((key, element) -> plain.put(unwrap(key), unwrap(element)));
            return plain;
        }
        return value instanceof NullWritable ? null : value;
    }

    /** {@code wanted} is the class that the file has. Python has one kind of integer, and one of floating-point number. */
    static Writable wrap(@Nullable Object value, @Nullable Class<?> wanted) {
        if (value == null) {
            return NullWritable.get();
        } else if (value instanceof String text) {
            return new Text(text);
        } else if (value instanceof Integer number) {
            return wanted == LongWritable.class ? new LongWritable(number) : new IntWritable(number);
        } else if (value instanceof Long number) {
            return new LongWritable(number);
        } else if (value instanceof Double number) {
            return wanted == FloatWritable.class ? new FloatWritable(number.floatValue()) : new DoubleWritable(number);
        } else if (value instanceof Boolean truth) {
            return new BooleanWritable(truth);
        } else if (value instanceof byte[] bytes) {
            return new BytesWritable(bytes);
        } else if (value instanceof Map<?, ?> map) {
            MapWritable writable = new MapWritable();
            map.forEach((key, element) -> writable.put(wrap(key, null), wrap(element, null)));
            return writable;
        }
        throw new UsageException(
                "Hadoop has no Writable for a " + value.getClass().getSimpleName()
                        + ". Save numbers, text, bytes or dictionaries of them, name a converter, or use saveAsPickleFile.");
    }
}
