package dev.quickmatch.codec;

import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.Arrays;
import org.apache.hadoop.conf.Configurable;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.AbstractMapWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Writable;
import org.jspecify.annotations.Nullable;

/** A Hadoop {@link Writable}, whose state is the bytes that it writes. Those often leave some of its fields out. */
final class WritableForm extends StateAndFieldsForm {
    private final Constructor<?> constructor;
    private final @Nullable Configuration configuration;

    /** Whether the job's serialiser takes the class without calling {@code write}, which may therefore fail. */
    private final boolean mayFail;

    private WritableForm(Class<?> type, Constructor<?> constructor, ClassLoader loader, Settings settings) {
        super(type, PlainClass.nonTransientFields(type).filter(field -> !isLeftToWrite(type, field)));
        this.constructor = constructor;
        this.mayFail = fields.length > 0
                && (Serializable.class.isAssignableFrom(type)
                        || settings.get(SerialKeys.SERIALIZER) != SerialKeys.Serializer.JAVA);
        if (Configurable.class.isAssignableFrom(type)) {
            Configuration defaults = new Configuration();
            defaults.setClassLoader(loader);
            settings.under("spark.hadoop.").forEach(defaults::set);
            configuration = defaults;
        } else {
            configuration = null;
        }
    }

    /** Null if there is no way to make the blank instance that {@code readFields} fills. */
    static @Nullable StateAndFieldsForm of(Class<?> type, ClassLoader loader, Settings settings) {
        Constructor<?> constructor = Constructors.withoutParameters(type);
        return constructor == null || !Writable.class.isAssignableFrom(type)
                ? null
                : new WritableForm(type, constructor, loader, settings);
    }

    /** Whether the class's fields alone would not do. */
    static boolean isNeededFor(Class<?> type) {
        return isHadoopsValue(type)
                || ObjectGraph.hasTransientField(type)
                || ObjectGraph.fieldsOf(type).stream().anyMatch(field -> isLeftToWrite(type, field));
    }

    private static boolean isLeftToWrite(Class<?> type, Field field) {
        Class<?> owner = field.getDeclaringClass();
        return isHadoopsValue(type)
                || JdkClasses.isJdkClass(owner)
                || owner == AbstractMapWritable.class
                || owner == Configuration.class
                || (Configuration.class.isAssignableFrom(field.getType()) && Configurable.class.isAssignableFrom(type));
    }

    /** Text, bytes and numbers, which are known to write all that they are. */
    private static boolean isHadoopsValue(Class<?> type) {
        return type.getPackageName().equals(Writable.class.getPackageName())
                && ObjectGraph.fieldsOf(type).stream()
                        .map(Field::getType)
                        .allMatch(held -> held.isPrimitive() || held == byte[].class);
    }

    @Override
    Object stateOf(Object value) {
        DataOutputBuffer out = new DataOutputBuffer();
        try {
            ((Writable) value).write(out);
        } catch (IOException e) {
            throw new UncheckedIOException("A " + type.getName() + " failed to write itself: " + e, e);
        }
        return Arrays.copyOf(out.getData(), out.getLength());
    }

    @Override
    @Nullable
    Object part(Object value, int index) {
        try {
            return super.part(value, index);
        } catch (RuntimeException e) {
            if (mayFail) {
                return null;
            }
            throw e;
        }
    }

    @Override
    Object blank() {
        Object value = type == NullWritable.class ? NullWritable.get() : Constructors.call(constructor);
        if (value instanceof Configurable configurable) {
            configurable.setConf(configuration);
        }
        return value;
    }

    @Override
    void fill(Object value, @Nullable Object[] parts) {
        try {
            if (parts[0] instanceof byte[] bytes) {
                read((Writable) value, bytes);
            }
        } catch (RuntimeException e) {
            if (!mayFail || !holdsFields(parts)) {
                throw e;
            }
        }
        setFields(value, parts);
    }

    private void read(Writable value, byte[] bytes) {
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
    }

    @Override
    boolean hasIdentity() {
        return type != NullWritable.class;
    }
}
