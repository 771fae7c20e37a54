package dev.quickmatch.codec;

import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Learns shapes from values, and reads their descriptions. */
final class Shapes {
    /** Bounds the learning of linked structures, cyclic ones included. */
    private static final int MAX_DEPTH = 8;

    private static final List<Shape.Kind> KINDS = List.of(Shape.Kind.values());

    private Shapes() {}

    /** A shape for whole records that takes what {@code shape} took, and {@code record}. */
    static Shape widenRecord(Shape shape, @Nullable Object record) {
        Shape wider = widen(shape, record, 0);
        // An opaque part may refer to any other part, and only a serialiser that sees both keeps that reference.
        return wider.hasOpaquePart() && wider.identities() > 1 ? AnyShape.INSTANCE : wider;
    }

    static Shape widen(Shape shape, @Nullable Object value, int depth) {
        if (value == null) {
            return shape instanceof NullableShape || shape instanceof AnyShape ? shape : new NullableShape(shape);
        }
        return depth > MAX_DEPTH ? AnyShape.INSTANCE : shape.widenTo(value, depth);
    }

    static Shape of(Object value, int depth) {
        Class<?> type = value.getClass();
        Shape leaf = ScalarShape.of(value);
        if (leaf == null) {
            leaf = ArrayShape.of(type);
        }
        if (leaf != null) {
            return leaf;
        } else if (value instanceof Enum<?> constant) {
            return new EnumShape(constant.getDeclaringClass());
        } else if (type == Tuple2.class) {
            return new PairShape(Shape.NOTHING, Shape.NOTHING).widenTo(value, depth);
        } else if (ListShape.takes(value)) {
            return new ListShape(Shape.NOTHING).widenTo(value, depth);
        }
        PlainClass plain = PlainClass.of(type);
        return plain == null ? AnyShape.INSTANCE : ObjectShape.blank(plain).widenTo(value, depth);
    }

    static Shape parse(ByteSource in) {
        return switch (KINDS.get(in.getByte())) {
            case NOTHING -> Shape.NOTHING;
            case SCALAR -> ScalarShape.parse(in);
            case ARRAY -> ArrayShape.parse(in);
            case ENUM -> new EnumShape(in.getClassByName());
            case NULLABLE -> new NullableShape(parse(in));
            case PAIR -> new PairShape(parse(in), parse(in));
            case LIST -> new ListShape(parse(in));
            case OBJECT -> ObjectShape.parse(in);
            case ANY -> AnyShape.INSTANCE;
        };
    }
}
