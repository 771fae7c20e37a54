package dev.quickmatch.codec;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/** The exact classes of a run of values, and how to write and read values that have them. Immutable. */
abstract class Shape extends Coder {
    /** The first byte of a shape's description. */
    enum Kind {
        NOTHING,
        SCALAR,
        VALUE,
        NAME,
        ARRAY,
        ENUM,
        SHARED_TEXT,
        NULLABLE,
        CHOICE,
        PAIR,
        COLLECTION,
        OBJECT,
        ANY;

        @SuppressWarnings("EnumOrdinal") // Both ends run the same release.
        void writeTo(ByteSink out) {
            out.putByte(ordinal());
        }
    }

    /** The shape of no values, from which learning starts. */
    static final Shape NOTHING = new Shape() {
        @Override
        boolean write(@Nullable Object value, ByteSink out) {
            return false;
        }

        @Override
        Object read(ByteSource in) {
            throw new IllegalStateException("A chunk holds a value that its shape does not allow");
        }

        @Override
        void describe(ByteSink out) {
            Kind.NOTHING.writeTo(out);
        }

        @Override
        Shape widenTo(Object value, Shapes shapes) {
            return shapes.of(value);
        }
    };

    /** Writes what {@link Shapes#parse} reads. */
    abstract void describe(ByteSink out);

    /** Whether the value itself is of this shape's class, whatever its parts are. */
    boolean isFor(Object value) {
        return true;
    }

    /** The narrowest shape that takes this one's values, and a value that it {@link #isFor}. */
    Shape widenTo(Object value, Shapes shapes) {
        return this;
    }

    /** The parts of a value whose identity a program could observe: arrays, collections and objects. */
    int identities() {
        return 0;
    }

    /** Whether a part of a value is left to {@link AnyShape}. */
    boolean hasOpaquePart() {
        return false;
    }

    /** Whether it calls other shapes, so that compiling it saves something. */
    boolean hasParts() {
        return false;
    }

    /** {@link #write} in the form that {@link ShapeHandles} describes. */
    MethodHandle writer() {
        return ShapeHandles.writerOf(this);
    }

    MethodHandle reader() {
        return ShapeHandles.readerOf(this);
    }

    /** For a value that is declared as {@code type}. A shape that can do without a primitive's box does. */
    MethodHandle writerOf(Class<?> type) {
        return writer().asType(methodType(boolean.class, type, ByteSink.class));
    }

    MethodHandle readerOf(Class<?> type) {
        return reader().asType(methodType(type, ByteSource.class));
    }

    MethodHandle keyReader() {
        return ShapeHandles.keyReaderOf(this);
    }

    /** One of this shape's own methods. */
    final MethodHandle bound(String name, Class<?> result, Class<?>... parameters) {
        return ShapeHandles.method(getClass(), name, result, parameters).bindTo(this);
    }
}
