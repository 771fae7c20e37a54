package dev.quickmatch.codec;

import com.esotericsoftware.kryo.KryoSerializable;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** A class or record whose serial form is its fields and nothing more, so that copying those copies it. */
final class PlainClass {
    private static final Set<String> HOOKS =
            Set.of("writeObject", "readObject", "readObjectNoData", "writeReplace", "readResolve");

    private static final ClassValue<Optional<PlainClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<PlainClass> computeValue(Class<?> type) {
            try {
                return type.isArray() || type.isHidden() || !isOnlyFields(type)
                        ? Optional.empty()
                        : Optional.of(new PlainClass(type));
            } catch (ReflectiveOperationException | LinkageError e) {
                // A signature names a class that is absent. Java serialisation may still manage.
                return Optional.empty();
            }
        }
    };

    final Class<?> type;

    /** Neither static nor transient; a record's in the order of its components. */
    final Field[] fields;

    private final boolean isRecord;
    private final @Nullable Constructor<?> constructor;
    private final ObjectInstantiator<?> withoutConstructor;

    private PlainClass(Class<?> type) throws ReflectiveOperationException {
        this.type = type;
        List<Field> found = new ArrayList<>();
        isRecord = type.isRecord();
        if (isRecord) {
            for (RecordComponent component : type.getRecordComponents()) {
                found.add(type.getDeclaredField(component.getName()));
            }
            constructor = type.getDeclaredConstructor(
                    found.stream().map(Field::getType).toArray(Class<?>[]::new));
        } else {
            for (Class<?> level = type; level != null; level = level.getSuperclass()) {
                instanceFields(level)
                        .filter(field -> !Modifier.isTransient(field.getModifiers()))
                        .sorted(Comparator.comparing(Field::getName))
                        .forEach(found::add);
            }
            // Java runs no constructor of a serialisable class. Others are written for Kryo, which runs this one.
            constructor = Serializable.class.isAssignableFrom(type)
                    ? null
                    : Arrays.stream(type.getDeclaredConstructors())
                            .filter(candidate -> candidate.getParameterCount() == 0)
                            .findAny()
                            .orElse(null);
        }
        fields = found.toArray(Field[]::new);
        Field.setAccessible(fields, true);
        if (constructor != null) {
            constructor.setAccessible(true);
        }
        withoutConstructor = new StdInstantiatorStrategy().newInstantiatorOf(type);
    }

    static @Nullable PlainClass of(Class<?> type) {
        return KNOWN.get(type).orElse(null);
    }

    static @Nullable Object get(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    @Nullable
    Object[] valuesOf(Object instance) {
        @Nullable Object[] values = new Object[fields.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = get(fields[i], instance);
        }
        return values;
    }

    Object withValues(@Nullable Object[] values) {
        if (isRecord) {
            return instantiate(values);
        }
        Object instance = instantiate();
        try {
            for (int i = 0; i < values.length; i++) {
                fields[i].set(instance, values[i]);
            }
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
        return instance;
    }

    /** A record of these components, or, given none, an object whose fields are still to be set. */
    Object instantiate(@Nullable Object... components) {
        try {
            return constructor == null ? withoutConstructor.newInstance() : constructor.newInstance(components);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "Cannot rebuild a " + type.getName(), e.getCause() == null ? e : e.getCause());
        }
    }

    static Stream<Field> instanceFields(Class<?> level) {
        return Arrays.stream(level.getDeclaredFields()).filter(field -> !Modifier.isStatic(field.getModifiers()));
    }

    private static boolean isOnlyFields(Class<?> type) {
        if (type.getModule().isNamed()
                || Externalizable.class.isAssignableFrom(type)
                || KryoSerializable.class.isAssignableFrom(type)) {
            return false;
        }
        boolean serializable = Serializable.class.isAssignableFrom(type);
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            boolean hasState = instanceFields(level).findAny().isPresent();
            // Java leaves the state of a parent that is not serialisable to that parent's constructor.
            boolean skippedByJava = serializable && !Serializable.class.isAssignableFrom(level);
            if (hasState && (skippedByJava || level.getModule().isNamed())) {
                return false;
            }
            if (serializable && declaresSerialForm(level)) {
                return false;
            }
        }
        return true;
    }

    private static boolean declaresSerialForm(Class<?> level) {
        return Arrays.stream(level.getDeclaredMethods()).anyMatch(method -> HOOKS.contains(method.getName()))
                || Arrays.stream(level.getDeclaredFields())
                        .anyMatch(field -> field.getName().equals("serialPersistentFields"));
    }
}
