package dev.quickmatch.codec;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.constant.ConstantDescs;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Composes the method handles of shapes.
 *
 * <pre>
 * writer: (Object, ByteSink) boolean      reader: (ByteSource) Object      getter: (Object) any type
 * </pre>
 */
final class ShapeHandles {
    /** A handle takes at most 255 arguments, and a much wider object would not be inlined anyway. */
    static final int MAX_PARTS = 64;

    private static final MethodHandle WRITE = method(Coder.class, "write", boolean.class, Object.class, ByteSink.class);
    private static final MethodHandle READ = method(Coder.class, "read", Object.class, ByteSource.class);
    private static final MethodHandle READ_KEY = method(Coder.class, "readKey", Object.class, ByteSource.class);

    private ShapeHandles() {}

    static Coder compile(Shape shape) {
        if (!shape.hasParts()) {
            return shape;
        }
        List<MethodHandle> handles = List.of(shape.writer(), shape.reader(), shape.keyReader());
        try (InputStream template = requireNonNull(ShapeHandles.class.getResourceAsStream("CompiledCoder.class"))) {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(template.readAllBytes(), handles, true)
                    .lookupClass()
                    .asSubclass(Coder.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static MethodHandle ofClassData(MethodHandles.Lookup copy, int index) {
        try {
            return MethodHandles.classDataAt(copy, ConstantDescs.DEFAULT_NAME, MethodHandle.class, index);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** An instance method that this package can see. */
    static MethodHandle method(Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
        try {
            return MethodHandles.lookup().findVirtual(owner, name, methodType(result, parameters));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    static MethodHandle writerOf(Coder coder) {
        return WRITE.bindTo(coder);
    }

    static MethodHandle readerOf(Coder coder) {
        return READ.bindTo(coder);
    }

    static MethodHandle keyReaderOf(Coder coder) {
        return READ_KEY.bindTo(coder);
    }

    /**
     * A writer of a value's parts in turn.
     *
     * @param admits a writer that says whether the value has these parts
     */
    static MethodHandle writerOfParts(MethodHandle admits, List<Shape> parts, IntFunction<MethodHandle> getters) {
        List<MethodHandle> steps = new ArrayList<>(List.of(admits));
        for (int i = 0; i < parts.size(); i++) {
            MethodHandle getter = getters.apply(i);
            steps.add(MethodHandles.filterArguments(
                    parts.get(i).writerOf(getter.type().returnType()), 0, getter));
        }
        return untilOneRefuses(steps);
    }

    /** Nested as a balanced tree, since the JIT inlines only so deep. */
    private static MethodHandle untilOneRefuses(List<MethodHandle> writers) {
        int half = writers.size() / 2;
        return half == 0
                ? writers.get(0)
                : MethodHandles.guardWithTest(
                        untilOneRefuses(writers.subList(0, half)),
                        untilOneRefuses(writers.subList(half, writers.size())),
                        MethodHandles.empty(WRITE.type().dropParameterTypes(0, 1)));
    }

    /** A reader that reads the parts in turn, and gives them to a factory. */
    static MethodHandle readerOfParts(List<Shape> parts, MethodHandle factory) {
        // Filters are applied from left to right.
        MethodHandle ofSources = MethodHandles.filterArguments(
                factory,
                0,
                IntStream.range(0, parts.size())
                        .mapToObj(i -> parts.get(i).readerOf(factory.type().parameterType(i)))
                        .toArray(MethodHandle[]::new));
        return MethodHandles.permuteArguments(
                ofSources, methodType(Object.class, ByteSource.class), new int[parts.size()]);
    }
}
