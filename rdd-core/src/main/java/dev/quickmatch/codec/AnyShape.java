package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** Every value: a scalar after its own description, anything else through {@link GraphSerializer}. */
final class AnyShape extends Shape {
    static final AnyShape INSTANCE = new AnyShape();

    private AnyShape() {}

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        Shape scalar = value == null ? null : ScalarShape.of(value);
        if (value == null) {
            NOTHING.describe(out);
        } else if (scalar != null) {
            scalar.describe(out);
            return scalar.write(value, out);
        } else {
            describe(out);
            Codecs codecs = out.encoder.codecs();
            GraphSerializer graphs = codecs.borrowGraphSerializer();
            graphs.write(value, out);
            codecs.giveBack(graphs);
        }
        return true;
    }

    @Override
    @Nullable
    Object read(ByteSource in) {
        Shape shape = Shapes.parse(in);
        if (shape != this) {
            return shape == NOTHING ? null : shape.read(in);
        }
        GraphSerializer graphs = in.codecs.borrowGraphSerializer();
        Object value = graphs.read(in);
        in.codecs.giveBack(graphs);
        return value;
    }

    @Override
    void describe(ByteSink out) {
        Kind.ANY.writeTo(out);
    }

    @Override
    Shape widenTo(Object value, int depth) {
        return this;
    }

    @Override
    int identities() {
        return 1;
    }

    @Override
    boolean hasOpaquePart() {
        return true;
    }
}
