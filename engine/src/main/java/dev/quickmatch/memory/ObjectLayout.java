package dev.quickmatch.memory;

import dev.quickmatch.base.ScalaClasses;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** How the objects of one class lie in the heap. It reads their fields, and calls no method of the program's. */
final class ObjectLayout {
    static final int ARRAY_HEADER = 16;

    private static final int HEADER = 12;
    private static final int NODE_BYTES = 40;

    private static final List<Class<?>> FREE =
            List.of(Class.class, ClassLoader.class, Module.class, Thread.class, Enum.class, ExcludedFromSize.class);

    /**
     * Collections that are iterated, since their nodes form cycles, which a walk through fields would have to keep
     * track of.
     */
    private static final Set<Class<?>> LINKED = Set.of(LinkedHashMap.class, LinkedList.class, TreeMap.class);

    private static final ClassValue<ObjectLayout> ALL = new ClassValue<>() {
        @Override
        protected ObjectLayout computeValue(Class<?> type) {
            return new ObjectLayout(type);
        }
    };

    /** Whether it is a collection or map of the JDK's whose {@link #elements} stand in for its fields. */
    final boolean isIterated;

    /** Empty if its objects belong to the JVM or the engine, or refer only weakly. */
    final FieldReader[] references;

    /** Whether only what its {@link #references} lead to can change. */
    final boolean isFrozen;

    private final int shallowBytes;
    private final int elementBytes;
    private final boolean isBuffer;

    private ObjectLayout(Class<?> type) {
        boolean isFree = FREE.stream().anyMatch(free -> free.isAssignableFrom(type)) || ScalaClasses.isCanonical(type);
        int bytes = HEADER;
        boolean allFinal = !type.isArray() && !isFree;
        boolean isOpaque = LINKED.contains(type);
        List<FieldReader> readers = new ArrayList<>();
        for (Class<?> level = type; level != null && !isFree; level = level.getSuperclass()) {
            for (Field field : instanceFields(level)) {
                bytes += width(field.getType());
                allFinal &= Modifier.isFinal(field.getModifiers());
                if (!field.getType().isPrimitive() && level != Reference.class && !LINKED.contains(type)) {
                    FieldReader reader = FieldReader.of(field);
                    isOpaque |= reader == null;
                    if (reader != null) {
                        readers.add(reader);
                    }
                }
            }
        }
        isIterated = isOpaque
                && type.getClassLoader() == null
                && (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type));
        references = isIterated ? new FieldReader[0] : readers.toArray(FieldReader[]::new);
        // A class whose fields cannot be listed seems to have none.
        isFrozen = (allFinal && !isOpaque && bytes > HEADER)
                || Enum.class.isAssignableFrom(type)
                || ScalaClasses.isCanonical(type);
        shallowBytes = isFree ? 0 : (int) aligned(bytes);
        elementBytes = type.isArray() ? width(type.getComponentType()) : 0;
        isBuffer = ByteBuffer.class.isAssignableFrom(type);
    }

    static ObjectLayout of(Object object) {
        return ALL.get(object.getClass());
    }

    /**
     * The object's bytes without what it refers to, but with an iterated collection's nodes, and a direct buffer's
     * memory.
     */
    long ownBytes(Object object) {
        if (elementBytes > 0) {
            return aligned(ARRAY_HEADER + (long) Array.getLength(object) * elementBytes);
        } else if (isIterated) {
            return shallowBytes + (long) NODE_BYTES * sizeOf(object);
        }
        return shallowBytes + (isBuffer && ((ByteBuffer) object).isDirect() ? ((ByteBuffer) object).capacity() : 0L);
    }

    /** The size of a collection or a map. */
    static int sizeOf(Object container) {
        return container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
    }

    /** A collection's elements, or a map's keys and values by turns. */
    static Iterator<?> elements(Object container) {
        if (!(container instanceof Map<?, ?> map)) {
            return ((Collection<?>) container).iterator();
        }
        Iterator<? extends Map.Entry<?, ?>> entries = map.entrySet().iterator();
        return new Iterator<@Nullable Object>() {
            private Map.@Nullable Entry<?, ?> begun;

            @Override
            public boolean hasNext() {
                return begun != null || entries.hasNext();
            }

            @Override
            public @Nullable Object next() {
                Map.Entry<?, ?> entry = begun;
                if (entry != null) {
                    begun = null;
                    return entry.getValue();
                }
                begun = entries.next();
                return begun.getKey();
            }
        };
    }

    static long aligned(long bytes) {
        return (bytes + 7) & ~7L;
    }

    private static List<Field> instanceFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        try {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    fields.add(field);
                }
            }
        } catch (LinkageError e) {
            // A field's class is absent, which does not keep the program from using the others.
        }
        return fields;
    }

    private static int width(Class<?> type) {
        if (type == long.class || type == double.class) {
            return 8;
        } else if (type == int.class || type == float.class) {
            return 4;
        } else if (type == short.class || type == char.class) {
            return 2;
        }
        return type.isPrimitive() ? 1 : RecordSizer.REFERENCE;
    }
}
