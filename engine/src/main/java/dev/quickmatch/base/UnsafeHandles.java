package dev.quickmatch.base;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;

/** Finds the methods of {@code sun.misc.Unsafe} by name, so that no class links against it. */
public final class UnsafeHandles {
    private UnsafeHandles() {}

    /** The method, bound to the one instance. */
    public static MethodHandle find(String name, Class<?>... parameters) throws ReflectiveOperationException {
        Class<?> unsafe = Class.forName("sun.misc.Unsafe");
        Field instance = unsafe.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        return MethodHandles.lookup()
                .unreflect(unsafe.getMethod(name, parameters))
                .bindTo(instance.get(null));
    }
}
