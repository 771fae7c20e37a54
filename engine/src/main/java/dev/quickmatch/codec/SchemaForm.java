package dev.quickmatch.codec;

import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An Avro schema. Its one part is its JSON, as a {@link SharedText}. It goes by reflection, so that it also serves a
 * job that brings an Avro of its own.
 */
final class SchemaForm extends Form {
    static final String SCHEMA = "org.apache.avro.Schema";

    private static final int MAX_REMEMBERED = 256;

    /** A schema's own {@code equals} walks all of it. */
    private record Instance(Object schema) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Instance instance && instance.schema == schema;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(schema);
        }
    }

    private final Map<Instance, SharedText> printed = new ConcurrentHashMap<>();
    private final Map<String, Object> parsed = new ConcurrentHashMap<>();

    SchemaForm(Class<?> type) {
        super(type);
    }

    @Override
    int size(Object value) {
        return 1;
    }

    @Override
    Object part(Object value, int index) {
        return remembered(
                printed, new Instance(value), key -> new SharedText(key.schema().toString()));
    }

    @Override
    Object rebuild(@Nullable Object[] parts) {
        return remembered(parsed, String.valueOf(parts[0]), this::parse);
    }

    @Override
    boolean hasIdentity() {
        return false;
    }

    @Override
    String publicName() {
        return SCHEMA;
    }

    private static <K, V> V remembered(Map<K, V> known, K key, Function<K, V> compute) {
        V value = known.get(key);
        if (value == null) {
            if (known.size() >= MAX_REMEMBERED) {
                known.clear();
            }
            value = compute.apply(key);
            known.put(key, value);
        }
        return value;
    }

    /** As leniently as Avro reads the schema of a file. */
    private Object parse(String json) {
        try {
            Class<?> parserClass = Class.forName(SCHEMA + "$Parser", true, type.getClassLoader());
            Object parser = parserClass.getConstructor().newInstance();
            for (Method method : parserClass.getMethods()) {
                if (method.getName().startsWith("setValidate")) {
                    method.invoke(parser, false);
                }
            }
            return parserClass.getMethod("parse", String.class).invoke(parser, json);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot read the Avro schema " + json, e);
        }
    }
}
