package dev.quickmatch.codec;

import dev.quickmatch.base.Sneaky;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * A shape's handles as constants, which the JIT turns into straight code without reflection or virtual calls. This
 * class is a template: each shape gets a hidden copy, with its handles as the class data.
 */
final class CompiledCoder extends Coder {
    private static final MethodHandle WRITE = ShapeHandles.ofClassData(MethodHandles.lookup(), 0);
    private static final MethodHandle READ = ShapeHandles.ofClassData(MethodHandles.lookup(), 1);
    private static final MethodHandle READ_KEY = ShapeHandles.ofClassData(MethodHandles.lookup(), 2);

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        try {
            return (boolean) WRITE.invokeExact(value, out);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    @Nullable
    Object read(ByteSource in) {
        try {
            return (Object) READ.invokeExact(in);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    @Nullable
    Object readKey(ByteSource in) {
        try {
            return (Object) READ_KEY.invokeExact(in);
        } catch (Throwable e) {
            throw Sneaky.rethrow(e);
        }
    }
}
