package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.ScalaClasses;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.RandomAccess;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a record loses nothing when it is encoded and decoded. Only such records may be encoded where the
 * program has no reason to expect it, as between two functions of one task. Used on one thread.
 */
public final class LosslessCopyCheck {
    private enum Kind {
        VALUE,
        CONTAINER,
        SCALA_COLLECTION,
        FIELDS,
        UNKNOWN
    }

    private static final Pattern VALUES =
            Pattern.compile("java\\.lang\\.(String|Boolean|Character|Byte|Short|Integer|Long|Float|Double)"
                    + "|java\\.math\\.Big(Integer|Decimal)|java\\.util\\.(UUID|Date|BitSet)|java\\.time\\.\\w+"
                    + "|org\\.apache\\.hadoop\\.io\\.(Text|(Null|Boolean|Int|Long|Float|Double|Bytes)Writable)");

    private static final Pattern CONTAINERS = Pattern.compile(
            "java\\.util\\.((Array|Linked|Arrays\\$Array)List|(Linked)?Hash(Set|Map)|ImmutableCollections\\$List\\w+)");

    private final Codecs codecs;
    private final Map<Class<?>, Kind> kinds = new HashMap<>();

    public LosslessCopyCheck(Codecs codecs) {
        this.codecs = codecs;
    }

    public boolean isLossless(@Nullable Object record) {
        if (record == null || kindOf(record) == Kind.VALUE) {
            return true;
        }
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>(4));
        Queue<Object> pending = new ArrayDeque<>();
        for (Object object = record; object != null; object = pending.poll()) {
            Kind kind = kindOf(object);
            if (kind == Kind.UNKNOWN) {
                return false;
            } else if (kind == Kind.FIELDS) {
                addFields(object, seen, pending);
            } else if (kind == Kind.SCALA_COLLECTION) {
                ScalaCollection.iteratorOf(object).forEachRemaining(part -> add(part, seen, pending));
            } else if (object instanceof Map<?, ?> map) {
                addAll(map.keySet(), seen, pending);
                addAll(map.values(), seen, pending);
            } else {
                addAll(object instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) object, seen, pending);
            }
        }
        return true;
    }

    private void addFields(Object object, Set<Object> seen, Queue<Object> pending) {
        for (Field field : requireNonNull(PlainClass.ofFields(object.getClass())).fields) {
            if (!field.getType().isPrimitive()) {
                add(FieldAccess.get(field, object), seen, pending);
            }
        }
    }

    private void addAll(Collection<?> parts, Set<Object> seen, Queue<Object> pending) {
        parts.forEach(part -> add(part, seen, pending));
    }

    private void add(@Nullable Object part, Set<Object> seen, Queue<Object> pending) {
        if (part != null && kindOf(part) != Kind.VALUE && seen.add(part)) {
            pending.add(part);
        }
    }

    private Kind kindOf(Object object) {
        return kinds.computeIfAbsent(object.getClass(), this::classify);
    }

    private Kind classify(Class<?> type) {
        if (codecs.kryo.hasOwnSerializer(type)) {
            return Kind.UNKNOWN;
        } else if (type.isArray()) {
            return type.getComponentType().isPrimitive() ? Kind.VALUE : Kind.CONTAINER;
        } else if (Enum.class.isAssignableFrom(type)
                || VALUES.matcher(type.getName()).matches()) {
            return Kind.VALUE;
        } else if (ScalaClasses.isValue(type) || ScalaClasses.isSingleton(type)) {
            return Kind.VALUE;
        } else if (ScalaClasses.isInCollections(type) && ScalaCollection.of(type) != null) {
            return Kind.SCALA_COLLECTION;
        } else if (CONTAINERS.matcher(type.getName()).matches()
                || (ValueList.class.isAssignableFrom(type) && RandomAccess.class.isAssignableFrom(type))) {
            return Kind.CONTAINER;
        }
        boolean isFields = codecs.forms.of(type) instanceof PlainClass
                && !ObjectGraph.hasTransientField(type)
                && !hasConstants(type);
        return isFields ? Kind.FIELDS : Kind.UNKNOWN;
    }

    /** Whether the class has static instances of itself, with which a program may compare its objects by identity. */
    private static boolean hasConstants(Class<?> type) {
        return !OptionalValue.class.isAssignableFrom(type)
                && Arrays.stream(type.getDeclaredFields())
                        .anyMatch(field -> Modifier.isStatic(field.getModifiers())
                                && field.getType().isAssignableFrom(type));
    }
}
