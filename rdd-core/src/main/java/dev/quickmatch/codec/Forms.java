package dev.quickmatch.codec;

import dev.quickmatch.config.Settings;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the {@link Form} of a class. Hadoop's and Avro's classes are told by name, so that a job without them loads
 * neither library. Safe for any thread.
 */
final class Forms {
    private final ClassLoader loader;
    private final Settings settings;
    private final Map<Class<?>, Optional<Form>> known = new ConcurrentHashMap<>();

    Forms(ClassLoader loader, Settings settings) {
        this.loader = loader;
        this.settings = settings;
    }

    /** Null if only Java serialisation, or a user's Kryo serialiser, knows how to copy the class. */
    @Nullable
    Form of(Class<?> type) {
        Form library = ofLibrary(type);
        return library != null ? library : PlainClass.of(type);
    }

    /** The form of a class that the engine knows better than by its fields. */
    @Nullable
    Form ofLibrary(Class<?> type) {
        Optional<Form> form = known.get(type);
        if (form == null) {
            form = Optional.ofNullable(find(type));
            known.put(type, form);
        }
        return form.orElse(null);
    }

    private @Nullable Form find(Class<?> type) {
        if (type.getModule().isNamed()) {
            return JdkForms.of(type);
        } else if (isA(type, "org.apache.hadoop.io.Writable")) {
            return WritableForm.of(type, loader, settings);
        } else if (isA(type, SchemaForm.SCHEMA)) {
            return new SchemaForm(type);
        }
        boolean isAvro = type.getName().equals("org.apache.avro.util.Utf8")
                || isA(type, "org.apache.avro.generic.GenericContainer");
        return isAvro ? AvroForms.of(type) : null;
    }

    private static boolean isA(@Nullable Class<?> type, String ancestor) {
        if (type == null) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (isA(implemented, ancestor)) {
                return true;
            }
        }
        return type.getName().equals(ancestor) || isA(type.getSuperclass(), ancestor);
    }
}
