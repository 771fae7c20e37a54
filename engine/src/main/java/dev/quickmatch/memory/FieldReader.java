package dev.quickmatch.memory;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.UnsafeHandles;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Reads one reference field: through {@code sun.misc.Unsafe}, which is quick and needs no open package, or by
 * reflection.
 */
final class FieldReader {
    /** From Java 24 on, Unsafe may print a warning, so it is kept for what reflection cannot read. */
    private static final boolean PREFERS_UNSAFE = Runtime.version().feature() < 24;

    private final Field field;

    /** Negative for reflection. */
    private final long offset;

    private FieldReader(Field field, long offset) {
        this.field = field;
        this.offset = offset;
    }

    /** Null if the JVM allows neither way. */
    static @Nullable FieldReader of(Field field) {
        boolean isOpen = field.trySetAccessible();
        if (isOpen && !PREFERS_UNSAFE) {
            return new FieldReader(field, -1);
        }
        try {
            return new FieldReader(field, (long) UnsafeMethods.OFFSET_OF.invokeExact(field));
        } catch (UnsupportedOperationException | LinkageError e) {
            return isOpen ? new FieldReader(field, -1) : null;
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    /** {@code owner} must have the field. */
    @Nullable
    Object read(Object owner) {
        try {
            return offset < 0 ? field.get(owner) : (Object) UnsafeMethods.GET.invokeExact(owner, offset);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    private static final class UnsafeMethods {
        static final MethodHandle OFFSET_OF = find("objectFieldOffset", Field.class);
        static final MethodHandle GET = find("getObject", Object.class, long.class);

        private static MethodHandle find(String name, Class<?>... parameters) {
            try {
                return UnsafeHandles.find(name, parameters);
            } catch (ReflectiveOperationException e) {
                throw new UnsupportedOperationException(e);
            }
        }
    }
}
