package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/** A Hadoop {@link Writable}. Its one part is the bytes that it writes. */
final class WritableForm extends Form {
    private final Constructor<?> constructor;
    private final @Nullable Configuration configuration;

    private WritableForm(Class<?> type, Constructor<?> constructor, @Nullable Configuration configuration) {
        super(type);
        this.constructor = constructor;
        this.configuration = configuration;
    }

    /** Null for a class that is better copied by its fields: {@code readFields} needs a blank instance to fill. */
    static @Nullable Form of(Class<?> type, ClassLoader loader, Settings settings) {
        Constructor<?> constructor = Constructors.withoutParameters(type);
        if (constructor == null || !Writable.class.isAssignableFrom(type) || isWhollySerializable(type)) {
            return null;
        }
        Configuration configuration = null;
        if (Configurable.class.isAssignableFrom(type)) {
            configuration = new Configuration();
            configuration.setClassLoader(loader);
            settings.under("spark.hadoop.").forEach(configuration::set);
        }
        return new WritableForm(type, constructor, configuration);
    }

    /** Spark keeps every field of such a class, also one that {@code write} leaves out. */
    private static boolean isWhollySerializable(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                && PlainClass.of(type) != null
                && !ObjectGraph.hasTransientField(type);
    }

    @Override
    int size(Object value) {
        return 1;
    }

    @Override
    Object part(Object value, int index) {
        DataOutputBuffer out = new DataOutputBuffer();
        try {
            ((Writable) value).write(out);
        } catch (IOException e) {
            throw new UncheckedIOException("A " + type.getName() + " failed to write itself: " + e, e);
        }
        return Arrays.copyOf(out.getData(), out.getLength());
    }

    @Override
    Object rebuild(@Nullable Object[] parts) {
        if (type == NullWritable.class) {
            return NullWritable.get();
        }
        byte[] bytes = (byte[]) requireNonNull(parts[0]);
        Writable value = (Writable) Constructors.call(constructor);
        if (value instanceof Configurable configurable) {
            configurable.setConf(configuration);
        }
        DataInputBuffer in = new DataInputBuffer();
        in.reset(bytes, bytes.length);
        try {
            value.readFields(in);
        } catch (IOException e) {
            throw new UncheckedIOException("A " + type.getName() + " failed to read what it wrote: " + e, e);
        }
        if (value instanceof BytesWritable padded) {
            // Reading leaves spare room, which getBytes would show.
            padded.setCapacity(padded.getLength());
        }
        return value;
    }

    @Override
    boolean hasIdentity() {
        return type != NullWritable.class;
    }

    @Override
    boolean hasFreshParts() {
        return true;
    }
}
