package dev.quickmatch.codec;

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
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Follows references as serialisation would, to find cycles and to explain failures. */
public final class ObjectGraph {
    private static final int MAX_SEARCHED = 100_000;

    private record Step(Object object, List<Field> path) {}

    private ObjectGraph() {}

    /** The shortest chain of fields from a root to a wanted object, passing only through those allowed. */
    public static Optional<List<Field>> pathTo(
            Object root,
            Predicate<Object> wanted,
            Predicate<Object> allowed,
            Function<Class<?>, List<Field>> fieldsOf) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Step> pending = new ArrayDeque<>(List.of(new Step(root, List.of())));
        while (!pending.isEmpty() && seen.size() < MAX_SEARCHED) {
            Step step = pending.remove();
            Object object = step.object();
            if (wanted.test(object)) {
                return Optional.of(step.path());
            }
            if (!allowed.test(object) || !seen.add(object)) {
                continue;
            }
            contentsOf(object).filter(Objects::nonNull).forEach(item -> pending.add(new Step(item, step.path())));
            for (Field field :
                    JdkClasses.isJdkClass(object.getClass()) ? List.<Field>of() : fieldsOf.apply(object.getClass())) {
                boolean open = !JdkClasses.isJdkClass(field.getDeclaringClass())
                        && !Modifier.isTransient(field.getModifiers())
                        && field.trySetAccessible();
                Object value = open ? FieldAccess.get(field, object) : null;
                if (value != null) {
                    pending.add(new Step(
                            value,
                            Stream.concat(step.path().stream(), Stream.of(field))
                                    .toList()));
                }
            }
        }
        return Optional.empty();
    }

    /** The instance fields, inherited ones too. */
    public static List<Field> fieldsOf(Class<?> type) {
        return levelsOf(type).flatMap(PlainClass::instanceFields).toList();
    }

    /** The class, then its parents. */
    static Stream<Class<?>> levelsOf(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
    }

    /** Transient fields that the JDK's own classes declare do not count. */
    static boolean hasTransientField(Class<?> type) {
        return fieldsOf(type).stream()
                .anyMatch(field -> Modifier.isTransient(field.getModifiers())
                        && !JdkClasses.isJdkClass(field.getDeclaringClass()));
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
}
