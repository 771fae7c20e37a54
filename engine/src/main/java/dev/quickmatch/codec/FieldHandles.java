package dev.quickmatch.codec;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.UnsafeHandles;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.Arrays;

/** What a {@link PlainClass} does by reflection, as method handles that keep primitives unboxed. */
final class FieldHandles {
    private FieldHandles() {}

    static MethodHandle getter(PlainClass form, int field) {
        try {
            return erased(MethodHandles.lookup().unreflectGetter(form.fields[field]));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Takes a value for each field. */
    static MethodHandle factory(PlainClass form) {
        try {
            if (form.type.isRecord()) {
                return construct(requireNonNull(form.constructor));
            }
            // (instance, values...) gives the instance, once each setter has had the instance and its value.
            MethodType all = methodType(
                            Object.class,
                            Object.class,
                            Arrays.stream(form.fields).map(Field::getType).toArray(Class<?>[]::new))
                    .erase();
            MethodHandle filled = MethodHandles.permuteArguments(MethodHandles.identity(Object.class), all, 0);
            for (int i = 0; i < form.fields.length; i++) {
                MethodHandle setter = erased(MethodHandles.lookup().unreflectSetter(form.fields[i]));
                filled = MethodHandles.foldArguments(
                        filled, MethodHandles.permuteArguments(setter, all.changeReturnType(void.class), 0, 1 + i));
            }
            return MethodHandles.foldArguments(
                    filled, form.constructor == null ? allocate(form.type) : construct(form.constructor));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle construct(Constructor<?> constructor) throws ReflectiveOperationException {
        MethodHandle failure = MethodHandles.lookup()
                .findStatic(
                        Constructors.class,
                        "failure",
                        methodType(IllegalStateException.class, Constructor.class, Throwable.class))
                .bindTo(constructor);
        return MethodHandles.catchException(
                erased(MethodHandles.lookup().unreflectConstructor(constructor)),
                Throwable.class,
                MethodHandles.filterReturnValue(
                        failure, MethodHandles.throwException(Object.class, IllegalStateException.class)));
    }

    /** An instance on which no constructor has run. */
    private static MethodHandle allocate(Class<?> type) throws ReflectiveOperationException {
        return UnsafeHandles.find("allocateInstance", Class.class).bindTo(type);
    }

    private static MethodHandle erased(MethodHandle handle) {
        return handle.asType(handle.type().erase());
    }
}
