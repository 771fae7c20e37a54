package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.util.List;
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
        return admits(value, out)
                && first.write(firstOf(requireNonNull(value)), out)
                && second.write(secondOf(value), out);
    }

    @Override
    Object read(ByteSource in) {
        Object key = first.read(in);
        Object value = second.read(in);
        return new Tuple2<>(key, value);
    }

    @Override
    @Nullable
    Object readKey(ByteSource in) {
        return first.read(in);
    }

    @Override
    boolean hasParts() {
        return true;
    }

    @Override
    MethodHandle writer() {
        return ShapeHandles.writerOfParts(
                bound("admits", boolean.class, Object.class, ByteSink.class),
                List.of(first, second),
                half -> bound(half == 0 ? "firstOf" : "secondOf", Object.class, Object.class));
    }

    @Override
    MethodHandle reader() {
        return ShapeHandles.readerOfParts(
                List.of(first, second), bound("pairOf", Object.class, Object.class, Object.class));
    }

    @Override
    MethodHandle keyReader() {
        return first.reader();
    }

    boolean admits(@Nullable Object value, ByteSink out) {
        return value != null && isFor(value);
    }

    @Nullable
    Object firstOf(Object pair) {
        return ((Tuple2<?, ?>) pair)._1();
    }

    @Nullable
    Object secondOf(Object pair) {
        return ((Tuple2<?, ?>) pair)._2();
    }

    Object pairOf(@Nullable Object key, @Nullable Object value) {
        return new Tuple2<>(key, value);
    }

    @Override
    void describe(ByteSink out) {
        Kind.PAIR.writeTo(out);
        first.describe(out);
        second.describe(out);
    }

    @Override
    boolean isFor(Object value) {
        return value.getClass() == Tuple2.class;
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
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
