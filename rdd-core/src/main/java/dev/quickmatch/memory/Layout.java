package dev.quickmatch.memory;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the objects of one class lie in the heap. It opens no JDK class. */
final class Layout {
    static final int ARRAY_HEADER = 16;
    private static final int HEADER = 12;

    private static final ClassValue<Layout> ALL = new ClassValue<>() {
        @Override
        protected Layout computeValue(Class<?> type) {
            return new Layout(type);
        }
    };

    /** Whether its objects belong to the JVM or the engine, and not to whatever refers to them. */
    final boolean isFree;

    /** Whether some references could not be opened. */
    final boolean isOpaque;

    private final int shallowBytes;
    private final int elementBytes;
    private final Field[] references;

    private Layout(Class<?> type) {
        isFree = List.of(Class.class, ClassLoader.class, Thread.class, Enum.class, Weightless.class).stream()
                .anyMatch(free -> free.isAssignableFrom(type));
        int bytes = HEADER;
        boolean opaque = false;
        List<Field> opened = new ArrayList<>();
        for (Class<?> level = type; level != null && !isFree; level = level.getSuperclass()) {
            for (Field field : level.getDeclaredFields()) {
                if (Modifier.isStatic(field.getModifiers())) {
                    continue;
                }
                bytes += width(field.getType());
                if (field.getType().isPrimitive()) {
                    continue;
                }
                if (!level.getModule().isNamed() && field.trySetAccessible()) {
                    opened.add(field);
                } else {
                    opaque = true;
                }
            }
        }
        isOpaque = opaque;
        shallowBytes = (int) aligned(bytes);
        elementBytes = type.isArray() ? width(type.getComponentType()) : 0;
        references = opened.toArray(Field[]::new);
    }

    static Layout of(Object object) {
        return ALL.get(object.getClass());
    }

    /** With the array that a JDK class such as {@link StringBuilder} hides, but without other objects. */
    long ownBytes(Object object) {
        if (elementBytes > 0) {
            return aligned(ARRAY_HEADER + (long) Array.getLength(object) * elementBytes);
        }
        return shallowBytes + (isOpaque ? ARRAY_HEADER + hiddenBytes(object) : 0);
    }

    int referenceCount() {
        return references.length;
    }

    @Nullable
    Object reference(Object object, int index) {
        try {
            return references[index].get(object);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    static long aligned(long bytes) {
        return (bytes + 7) & ~7L;
    }

    private static long hiddenBytes(Object object) {
        if (object instanceof ByteArrayOutputStream stream) {
            return stream.size();
        } else if (object instanceof BitSet bits) {
            return bits.size() / Byte.SIZE;
        } else if (object instanceof BigInteger number) {
            return number.bitLength() / Byte.SIZE;
        } else if (object instanceof ByteBuffer buffer) {
            return buffer.capacity();
        }
        return object instanceof CharSequence text ? 2L * text.length() : 0;
    }

    private static int width(Class<?> type) {
        if (type == long.class || type == double.class) {
            return 8;
        } else if (type == int.class || type == float.class) {
            return 4;
        } else if (type == short.class || type == char.class) {
            return 2;
        }
        return type.isPrimitive() ? 1 : SizeEstimator.REFERENCE;
    }
}
