package dev.quickmatch.codec;

import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the engine can learn about users' functions from the outside. */
public final class Closures {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_SEARCHED = 100_000;
    private static final Set<Class<?>> VALUES = Set.of(
            String.class,
            Integer.class,
            Long.class,
            Double.class,
            Float.class,
            Short.class,
            Byte.class,
            Character.class,
            Boolean.class,
            Class.class);

    /** The references that an instance holds, if it is serialisable and all that it holds is final. */
    private static final ClassValue<Optional<List<Field>>> FINAL_REFERENCES = new ClassValue<>() {
        @Override
        protected Optional<List<Field>> computeValue(Class<?> type) {
            boolean lambda = type.isHidden() && !type.getModule().isNamed();
            if (!Serializable.class.isAssignableFrom(type) || (!lambda && PlainClass.of(type) == null)) {
                return Optional.empty();
            }
            List<Field> fields = fieldsOf(type);
            boolean fixed = fields.stream()
                    .allMatch(field -> Modifier.isFinal(field.getModifiers())
                            && !Modifier.isTransient(field.getModifiers())
                            && field.trySetAccessible());
            return fixed
                    ? Optional.of(fields.stream()
                            .filter(field -> !field.getType().isPrimitive())
                            .toList())
                    : Optional.empty();
        }
    };

    private Closures() {}

    /** Whether the object is serialisable and can never change, so that a copy could not be told from it. */
    public static boolean isShareable(@Nullable Object object) {
        return isShareable(object, 0);
    }

    private static boolean isShareable(@Nullable Object object, int depth) {
        if (object == null
                || object instanceof Stateless
                || object instanceof Enum<?>
                || VALUES.contains(object.getClass())) {
            return true;
        }
        List<Field> references = FINAL_REFERENCES.get(object.getClass()).orElse(null);
        if (references == null || depth > MAX_DEPTH) {
            return false;
        }
        for (Field field : references) {
            if (!isShareable(PlainClass.get(field, object), depth + 1)) {
                return false;
            }
        }
        return true;
    }

    /** The shortest chain of named fields from {@code root} to an instance of a class, such as {@code Report.socket}. */
    public static List<String> pathTo(Object root, String className) {
        record Step(Object object, List<String> path) {}
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Step> pending = new ArrayDeque<>(List.of(new Step(root, List.of())));
        while (!pending.isEmpty() && seen.size() < MAX_SEARCHED) {
            Step step = pending.remove();
            Object object = step.object();
            if (object.getClass().getName().equals(className)) {
                return step.path();
            }
            if (!seen.add(object) || !(object instanceof Serializable)) {
                continue;
            }
            contentsOf(object).filter(Objects::nonNull).forEach(item -> pending.add(new Step(item, step.path())));
            for (Field field : fieldsOf(object.getClass())) {
                boolean open = !field.getDeclaringClass().getModule().isNamed()
                        && !Modifier.isTransient(field.getModifiers())
                        && field.trySetAccessible();
                Object value = open ? PlainClass.get(field, object) : null;
                if (value != null) {
                    pending.add(new Step(
                            value,
                            Stream.concat(step.path().stream(), nameOf(field).stream())
                                    .toList()));
                }
            }
        }
        return List.of();
    }

    /** Lambdas' captures and the engine's own fields mean nothing to a user. */
    private static Optional<String> nameOf(Field field) {
        Class<?> owner = field.getDeclaringClass();
        if (owner.isHidden() || owner.getName().startsWith("dev.quickmatch.plan.")) {
            return Optional.empty();
        }
        return Optional.of(owner.getName().substring(owner.getName().lastIndexOf('.') + 1) + "." + field.getName());
    }

    private static Stream<?> contentsOf(Object object) {
        if (object instanceof Object[] array) {
            return Arrays.stream(array);
        } else if (object instanceof Collection<?> collection) {
            return collection.stream();
        }
        return object instanceof Map<?, ?> map
                ? Stream.concat(map.keySet().stream(), map.values().stream())
                : Stream.empty();
    }

    private static List<Field> fieldsOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(PlainClass::instanceFields)
                .toList();
    }
}
