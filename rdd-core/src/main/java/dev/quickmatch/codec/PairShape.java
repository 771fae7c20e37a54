package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** A {@link Tuple2}: one half after the other. */
final class PairShape extends Shape {
    private final Shape first;
    private final Shape second;

    PairShape(Shape first, Shape second) {
        this.first = first;
        this.second = second;
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || value.getClass() != Tuple2.class) {
            return false;
        }
        Tuple2<?, ?> pair = (Tuple2<?, ?>) value;
        return first.write(pair._1(), out) && second.write(pair._2(), out);
    }

    @Override
    Object read(ByteSource in) {
        Object key = first.read(in);
        Object value = second.read(in);
        return new Tuple2<>(key, value);
    }

    @Nullable
    Object readFirst(ByteSource in) {
        return first.read(in);
    }

    @Override
    void describe(ByteSink out) {
        Kind.PAIR.writeTo(out);
        first.describe(out);
        second.describe(out);
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        if (value.getClass() != Tuple2.class) {
            return AnyShape.INSTANCE;
        }
        Tuple2<?, ?> pair = (Tuple2<?, ?>) value;
        return new PairShape(shapes.widenPart(first, pair._1()), shapes.widenPart(second, pair._2()));
    }

    @Override
    int identities() {
        return first.identities() + second.identities();
    }

    @Override
    boolean hasOpaquePart() {
        return first.hasOpaquePart() || second.hasOpaquePart();
    }
}
