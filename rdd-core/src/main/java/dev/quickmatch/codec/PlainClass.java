package dev.quickmatch.codec;

import com.esotericsoftware.kryo.KryoSerializable;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** A class or record whose serial form is its fields and nothing more, so that copying those copies it. */
final class PlainClass extends Form {
    /** By name, since the engine may not depend on the API's package. */
    static final String OPTIONAL = "org.apache.spark.api.java.Optional";

    private static final Set<String> HOOKS =
            Set.of("writeObject", "readObject", "readObjectNoData", "writeReplace", "readResolve");

    private static final ClassValue<Optional<PlainClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<PlainClass> computeValue(Class<?> type) {
            try {
                return type.isArray()
                                || Modifier.isAbstract(type.getModifiers())
                                || type.isHidden()
                                || !isOnlyFields(type)
                                || hasParentThatJavaSkips(type)
                        ? Optional.empty()
                        : Optional.of(new PlainClass(type));
            } catch (ReflectiveOperationException | LinkageError e) {
                // A signature names a class that is absent. Java serialisation may still manage.
                return Optional.empty();
            }
        }
    };

    /** Neither static nor transient; a record's in the order of its components. */
    final Field[] fields;

    private final List<String> names = new ArrayList<>();
    private final boolean isRecord;

    /** A record's canonical one; else one without parameters, or null if none is to run. */
    final @Nullable Constructor<?> constructor;

    private final ObjectInstantiator<?> withoutConstructor;

    private PlainClass(Class<?> type) throws ReflectiveOperationException {
        super(type);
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
            constructor = Serializable.class.isAssignableFrom(type) ? null : Constructors.withoutParameters(type);
        }
        fields = found.toArray(Field[]::new);
        Field.setAccessible(fields, true);
        for (Field field : fields) {
            boolean isHidden = names.contains(field.getName());
            names.add(isHidden ? field.getDeclaringClass().getName() + "." + field.getName() : field.getName());
        }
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

    static void set(Field field, Object owner, @Nullable Object value) {
        try {
            field.set(owner, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    int size(Object value) {
        return fields.length;
    }

    @Override
    @Nullable
    Object part(Object value, int index) {
        return get(fields[index], value);
    }

    @Override
    Object rebuild(@Nullable Object[] parts) {
        if (isRecord) {
            return instantiate(parts);
        }
        Object instance = instantiate();
        for (int i = 0; i < fields.length; i++) {
            set(fields[i], instance, parts[i]);
        }
        return instance;
    }

    @Override
    boolean hasIdentity() {
        return !isTuple(type) && !type.getName().equals(OPTIONAL);
    }

    @Override
    List<String> names() {
        return names;
    }

    @Override
    @Nullable
    Object defaultOf(int index) {
        return Array.get(Array.newInstance(fields[index].getType(), 1), 0);
    }

    /** A record of these components, or, given none, an object whose fields are still to be set. */
    Object instantiate(@Nullable Object... components) {
        return constructor == null ? withoutConstructor.newInstance() : Constructors.call(constructor, components);
    }

    static boolean isTuple(Class<?> type) {
        return type.getName().startsWith("scala.Tuple");
    }

    /** Whether the class would be plain, if only Java serialisation kept the fields of all its parents. */
    static boolean isPlainButForItsParent(Class<?> type) {
        return of(type) == null && !type.isArray() && hasParentThatJavaSkips(type) && isOnlyFields(type);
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
            if (level.getModule().isNamed() && hasState(level)) {
                return false;
            }
            if (serializable && declaresSerialForm(level)) {
                return false;
            }
        }
        return true;
    }

    /** Java leaves the state of a parent that is not serialisable to that parent's constructor. */
    private static boolean hasParentThatJavaSkips(Class<?> type) {
        return Serializable.class.isAssignableFrom(type)
                && Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                        .anyMatch(level -> !Serializable.class.isAssignableFrom(level) && hasState(level));
    }

    private static boolean hasState(Class<?> level) {
        return instanceFields(level).findAny().isPresent();
    }

    private static boolean declaresSerialForm(Class<?> level) {
        return Arrays.stream(level.getDeclaredMethods()).anyMatch(method -> HOOKS.contains(method.getName()))
                || Arrays.stream(level.getDeclaredFields())
                        .anyMatch(field -> field.getName().equals("serialPersistentFields"));
    }
}
