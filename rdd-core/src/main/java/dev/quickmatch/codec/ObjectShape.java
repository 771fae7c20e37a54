package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An instance of one {@link PlainClass}: its fields, each in a shape of its own. */
final class ObjectShape extends Shape {
    private final PlainClass plain;
    private final Field[] fields;
    private final Shape[] shapes;

    private ObjectShape(PlainClass plain, IntFunction<Shape> shapeOfField) {
        this.plain = plain;
        this.fields = plain.fields;
        this.shapes = new Shape[fields.length];
        Arrays.setAll(shapes, shapeOfField);
    }

    static ObjectShape blank(PlainClass plain) {
        return new ObjectShape(plain, field -> NOTHING);
    }

    static ObjectShape parse(ByteSource in) {
        return new ObjectShape(requireNonNull(PlainClass.of(in.getClassByName())), field -> Shapes.parse(in));
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || value.getClass() != plain.type || !out.encoder.isFirstSight(value)) {
            return false;
        }
        for (int i = 0; i < fields.length; i++) {
            if (!shapes[i].write(PlainClass.get(fields[i], value), out)) {
                return false;
            }
        }
        return true;
    }

    @Override
    Object read(ByteSource in) {
        @Nullable Object[] values = new Object[fields.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = shapes[i].read(in);
        }
        return plain.withValues(values);
    }

    @Override
    void describe(ByteSink out) {
        Kind.OBJECT.writeTo(out);
        out.putString(plain.type.getName());
        for (Shape shape : shapes) {
            shape.describe(out);
        }
    }

    @Override
    Shape widenTo(Object value, int depth) {
        if (value.getClass() != plain.type || refersToOwnClass(value)) {
            return AnyShape.INSTANCE;
        }
        return new ObjectShape(
                plain, field -> Shapes.widen(shapes[field], PlainClass.get(fields[field], value), depth + 1));
    }

    /** Trees and graphs have no fixed shape, and learning one would take time exponential in the depth. */
    private boolean refersToOwnClass(Object value) {
        return IntStream.range(0, fields.length)
                .anyMatch(field -> plain.type.isInstance(PlainClass.get(fields[field], value)));
    }

    @Override
    int identities() {
        return 1 + Arrays.stream(shapes).mapToInt(Shape::identities).sum();
    }

    @Override
    boolean hasOpaquePart() {
        return Arrays.stream(shapes).anyMatch(Shape::hasOpaquePart);
    }
}
