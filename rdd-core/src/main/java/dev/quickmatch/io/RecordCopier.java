package dev.quickmatch.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.BooleanWritable;
import org.apache.hadoop.io.ByteWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.FloatWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ShortWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.VIntWritable;
import org.apache.hadoop.io.VLongWritable;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** Copies the keys or the values of one of Hadoop's readers, which fill the same objects again and again. */
final class RecordCopier {
    private static final Map<Class<?>, UnaryOperator<Object>> CHEAP = Map.ofEntries(
            cheap(Text.class, Text::new),
            cheap(BytesWritable.class, bytes -> new BytesWritable(bytes.copyBytes())),
            cheap(LongWritable.class, number -> new LongWritable(number.get())),
            cheap(IntWritable.class, number -> new IntWritable(number.get())),
            cheap(ShortWritable.class, number -> new ShortWritable(number.get())),
            cheap(ByteWritable.class, number -> new ByteWritable(number.get())),
            cheap(VLongWritable.class, number -> new VLongWritable(number.get())),
            cheap(VIntWritable.class, number -> new VIntWritable(number.get())),
            cheap(DoubleWritable.class, number -> new DoubleWritable(number.get())),
            cheap(FloatWritable.class, number -> new FloatWritable(number.get())),
            cheap(BooleanWritable.class, flag -> new BooleanWritable(flag.get())),
            cheap(byte[].class, byte[]::clone),
            cheap(NullWritable.class, same -> same),
            cheap(String.class, same -> same),
            cheap(Long.class, same -> same),
            cheap(Integer.class, same -> same),
            cheap(Double.class, same -> same));

    private final TaskIo task;
    private final Map<Class<?>, UnaryOperator<Object>> ways = new HashMap<>();

    RecordCopier(TaskIo task) {
        this.task = task;
    }

    private static <T> Map.Entry<Class<?>, UnaryOperator<Object>> cheap(Class<T> type, UnaryOperator<T> copy) {
        return Map.entry(type, value -> copy.apply(type.cast(value)));
    }

    static boolean isCheap(@Nullable Object value) {
        return value == null || CHEAP.containsKey(value.getClass());
    }

    /** What cannot be copied is given as it is, as Spark gives everything, with a warning. */
    @Nullable
    Object copy(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        Class<?> type = value.getClass();
        try {
            UnaryOperator<Object> way = ways.get(type);
            if (way == null) {
                way = wayFor(value);
                ways.put(type, way);
            }
            return way.apply(value);
        } catch (RuntimeException e) {
            ways.put(type, same -> same);
            task.warnOnce()
                    .accept("The input format gives objects of " + type.getName() + ", which cannot be copied ("
                            + e.getClass().getName() + "). If its reader reuses them, copy what you keep of each.");
            return value;
        }
    }

    private UnaryOperator<Object> wayFor(Object sample) {
        UnaryOperator<Object> cheap = CHEAP.get(sample.getClass());
        if (cheap != null) {
            return cheap;
        } else if (sample instanceof Writable writable && !writesItself(writable)) {
            List<Field> fields = fieldsOf(sample.getClass());
            return value -> copyFields(value, fields);
        } else if (AvroCopies.covers(sample)) {
            return new AvroCopies(this::copyByCodec)::copy;
        }
        return this::copyByCodec;
    }

    private Object copyByCodec(Object value) {
        Object copy = requireNonNull(task.codecs().copy(value));
        if (value instanceof Configurable original && original.getConf() != null) {
            ((Configurable) copy).setConf(original.getConf());
        }
        return copy;
    }

    /** Rows of databases and of columnar files are often Writable only in name. */
    private static boolean writesItself(Writable sample) {
        DataOutputBuffer out = new DataOutputBuffer();
        try {
            sample.write(out);
            return out.getLength() > 0;
        } catch (IOException | RuntimeException e) {
            return false;
        }
    }

    private static List<Field> fieldsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    fields.add(field);
                }
            }
        }
        return fields;
    }

    private Object copyFields(Object value, List<Field> fields) {
        Object copy = ReflectionUtils.newInstance(value.getClass(), null);
        try {
            for (Field field : fields) {
                Object part = field.get(value);
                field.set(copy, field.getType().isPrimitive() || part instanceof Configuration ? part : copy(part));
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        return copy;
    }
}
