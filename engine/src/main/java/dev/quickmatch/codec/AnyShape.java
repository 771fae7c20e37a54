package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** Every value: a scalar after its own description, anything else through {@link GraphSerializer}. */
final class AnyShape extends Shape {
    static final AnyShape INSTANCE = new AnyShape();

    private AnyShape() {}

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        Codecs codecs = out.encoder.codecs();
        Shape scalar = value == null ? null : ScalarShape.of(value);
        if (value == null) {
            NOTHING.describe(out);
        } else if (scalar != null && !codecs.kryo.hasOwnSerializer(value.getClass())) {
            // Only a string beside a long collection is ever refused, and no record has both that and this shape.
            scalar.describe(out);
            return scalar.write(value, out);
        } else {
            describe(out);
            GraphSerializer graphs = codecs.graphs.borrow();
            graphs.write(value, out);
            codecs.graphs.giveBack(graphs);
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
        GraphSerializer graphs = in.codecs.graphs.borrow();
        Object value = graphs.read(in);
        in.codecs.graphs.giveBack(graphs);
        return value;
    }

    @Override
    void describe(ByteSink out) {
        Kind.ANY.writeTo(out);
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
