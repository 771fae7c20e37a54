package dev.quickmatch.codec;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A value of one of a few classes, such as {@code Some} or {@code None}: a byte that says which, then the value. */
final class ChoiceShape extends Shape {
    private static final int MAX_ALTERNATIVES = 12;

    /** Bounds the shape of a tree whose nodes have several classes. */
    private static final int MAX_IDENTITIES = 128;

    private final Shape[] alternatives;

    ChoiceShape(Shape... alternatives) {
        this.alternatives = alternatives;
    }

    static ChoiceShape parse(ByteSource in) {
        Shape[] alternatives = new Shape[in.getByte()];
        Arrays.setAll(alternatives, i -> Shapes.parse(in));
        return new ChoiceShape(alternatives);
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        int tag = value == null ? alternatives.length : tagOf(value);
        out.putByte(tag);
        return tag < alternatives.length && alternatives[tag].write(value, out);
    }

    @Override
    @Nullable
    Object read(ByteSource in) {
        return alternatives[in.getByte()].read(in);
    }

    /** The number of alternatives, if none is for the value. */
    private int tagOf(Object value) {
        int tag = 0;
        while (tag < alternatives.length && !alternatives[tag].isFor(value)) {
            tag++;
        }
        return tag;
    }

    @Override
    boolean hasParts() {
        return true;
    }

    @Override
    MethodHandle writer() {
        MethodHandle chooses = bound("chooses", boolean.class, Shape.class, int.class, Object.class, ByteSink.class);
        MethodHandle rest = NOTHING.writer();
        for (int tag = alternatives.length - 1; tag >= 0; tag--) {
            rest = MethodHandles.guardWithTest(
                    MethodHandles.insertArguments(chooses, 0, alternatives[tag], tag),
                    alternatives[tag].writer(),
                    rest);
        }
        return rest;
    }

    @Override
    MethodHandle reader() {
        MethodHandle areSame = bound("areSame", boolean.class, int.class, int.class);
        MethodHandle rest = readerAfterTag(alternatives.length - 1);
        for (int tag = alternatives.length - 2; tag >= 0; tag--) {
            rest = MethodHandles.guardWithTest(
                    MethodHandles.insertArguments(areSame, 0, tag), readerAfterTag(tag), rest);
        }
        return MethodHandles.foldArguments(rest, ShapeHandles.method(ByteSource.class, "getByte", int.class));
    }

    private MethodHandle readerAfterTag(int tag) {
        return MethodHandles.dropArguments(alternatives[tag].reader(), 0, int.class);
    }

    /** Writes the tag if the alternative is for the value. */
    boolean chooses(Shape alternative, int tag, @Nullable Object value, ByteSink out) {
        if (value == null || !alternative.isFor(value)) {
            return false;
        }
        out.putByte(tag);
        return true;
    }

    boolean areSame(int tag, int other) {
        return tag == other;
    }

    @Override
    void describe(ByteSink out) {
        Kind.CHOICE.writeTo(out);
        out.putByte(alternatives.length);
        for (Shape alternative : alternatives) {
            alternative.describe(out);
        }
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        int tag = tagOf(value);
        if (tag == MAX_ALTERNATIVES) {
            return AnyShape.INSTANCE;
        }
        Shape[] wider = Arrays.copyOf(alternatives, Math.max(alternatives.length, tag + 1));
        wider[tag] = tag < alternatives.length ? alternatives[tag].widenTo(value, shapes) : shapes.of(value);
        Shape choice = new ChoiceShape(wider);
        return wider[tag] instanceof AnyShape || choice.identities() > MAX_IDENTITIES ? AnyShape.INSTANCE : choice;
    }

    @Override
    int identities() {
        int sum = 0;
        for (Shape alternative : alternatives) {
            sum += alternative.identities();
        }
        return sum;
    }

    @Override
    boolean hasOpaquePart() {
        for (Shape alternative : alternatives) {
            if (alternative.hasOpaquePart()) {
                return true;
            }
        }
        return false;
    }
}
