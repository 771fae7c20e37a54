package dev.quickmatch.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Makes instances of users' classes, which need not be public. */
final class Constructors {
    private Constructors() {}

    static @Nullable Constructor<?> withoutParameters(Class<?> type) {
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (constructor.getParameterCount() == 0
                    && !Modifier.isAbstract(type.getModifiers())
                    && constructor.trySetAccessible()) {
                return constructor;
            }
        }
        return null;
    }

    static Object call(Constructor<?> constructor, @Nullable Object... arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw failure(constructor, e.getCause() == null ? e : e.getCause());
        }
    }

    static IllegalStateException failure(Constructor<?> constructor, Throwable cause) {
        return new IllegalStateException("Cannot make a " + constructor.getName(), cause);
    }
}
