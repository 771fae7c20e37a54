package dev.quickmatch.codec;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.UnsafeHandles;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes instance fields. Reflection serves those that have been made accessible. {@code sun.misc.Unsafe}
 * serves the JDK's own where the JVM was started without {@code --add-opens}.
 */
public final class FieldAccess {
    private static final Map<Field, MethodHandle> GETTERS = new ConcurrentHashMap<>();
    private static final Map<Field, MethodHandle> SETTERS = new ConcurrentHashMap<>();

    private FieldAccess() {}

    @SuppressWarnings("deprecation") // Whether it was made accessible, which canAccess finds out far more slowly.
    static boolean isOpen(Field field) {
        return field.isAccessible();
    }

    public static @Nullable Object get(Field field, Object owner) {
        try {
            return isOpen(field)
                    ? field.get(owner)
                    : GETTERS.computeIfAbsent(field, closed -> accessor("get", closed))
                            .invoke(owner);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    public static void set(Field field, Object owner, @Nullable Object value) {
        try {
            if (isOpen(field)) {
                field.set(owner, value);
            } else {
                SETTERS.computeIfAbsent(field, closed -> accessor("put", closed))
                        .invoke(owner, value);
            }
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    private static MethodHandle accessor(String verb, Field field) {
        Class<?> raw = field.getType().isPrimitive() ? field.getType() : Object.class;
        String kind = raw.getSimpleName();
        String name = verb + kind.substring(0, 1).toUpperCase(Locale.ROOT) + kind.substring(1);
        Class<?> owner = field.getDeclaringClass();
        boolean reads = verb.equals("get");
        try {
            long offset =
                    (long) UnsafeHandles.find("objectFieldOffset", Field.class).invoke(field);
            MethodHandle handle = reads
                    ? UnsafeHandles.find(name, Object.class, long.class)
                    : UnsafeHandles.find(name, Object.class, long.class, raw);
            // The exact types make the handle check what Unsafe would not.
            return MethodHandles.insertArguments(handle, 1, offset)
                    .asType(
                            reads
                                    ? MethodType.methodType(field.getType(), owner)
                                    : MethodType.methodType(void.class, owner, field.getType()));
        } catch (Throwable e) {
            throw new IllegalStateException(
                    "This JVM hides the fields of " + owner.getName() + ". Start it with --add-opens="
                            + owner.getModule().getName() + "/" + owner.getPackageName() + "=ALL-UNNAMED.",
                    e);
        }
    }
}
