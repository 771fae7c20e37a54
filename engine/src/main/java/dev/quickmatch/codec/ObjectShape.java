package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An instance of a class that has a {@link Form}: its parts, each in a shape of its own. */
final class ObjectShape extends Shape {
    private final Form form;
    private final boolean hasIdentity;
    private final Shape[] parts;

    private ObjectShape(Form form, int size, IntFunction<Shape> shapeOfPart) {
        this.form = form;
        this.hasIdentity = form.hasIdentity();
        this.parts = new Shape[size];
        Arrays.setAll(parts, shapeOfPart);
    }

    static ObjectShape blank(Form form, int size) {
        return new ObjectShape(form, size, part -> NOTHING);
    }

    static ObjectShape parse(ByteSource in) {
        Form form = requireNonNull(in.codecs.forms.of(in.getClassByName()));
        return new ObjectShape(form, in.getCount(), part -> Shapes.parse(in));
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || !admits(value, out)) {
            return false;
        }
        for (int i = 0; i < parts.length; i++) {
            if (!parts[i].write(form.part(value, i), out)) {
                return false;
            }
        }
        return true;
    }

    boolean admits(@Nullable Object value, ByteSink out) {
        return value != null && isFor(value) && (!hasIdentity || out.seenReferences.isFirst(value));
    }

    @Override
    boolean isFor(Object value) {
        return value.getClass() == form.type && form.size(value) == parts.length;
    }

    @Override
    Object read(ByteSource in) {
        @Nullable Object[] values = new Object[parts.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = parts[i].read(in);
        }
        return form.rebuild(values);
    }

    @Override
    boolean hasParts() {
        return form instanceof PlainClass plain && plain.inheritsNoJdkField() && parts.length <= ShapeHandles.MAX_PARTS;
    }

    @Override
    MethodHandle writer() {
        return hasParts()
                ? ShapeHandles.writerOfParts(
                        bound("admits", boolean.class, Object.class, ByteSink.class),
                        List.of(parts),
                        part -> FieldHandles.getter((PlainClass) form, part))
                : super.writer();
    }

    @Override
    MethodHandle reader() {
        return hasParts()
                ? ShapeHandles.readerOfParts(List.of(parts), FieldHandles.factory((PlainClass) form))
                : super.reader();
    }

    @Override
    void describe(ByteSink out) {
        Kind.OBJECT.writeTo(out);
        out.putClass(form.type);
        out.putCount(parts.length);
        for (Shape part : parts) {
            part.describe(out);
        }
    }

    @Override
    Shape widenTo(Object value, Shapes shapes) {
        @Nullable Object[] values = form.partsOf(value);
        // Trees and graphs have no fixed shape, and learning one would take time exponential in the depth.
        if (hasIdentity && Arrays.stream(values).anyMatch(form.type::isInstance)) {
            return AnyShape.INSTANCE;
        }
        return new ObjectShape(form, parts.length, part -> shapes.widenPart(parts[part], values[part]));
    }

    @Override
    int identities() {
        return (hasIdentity ? 1 : 0)
                + Arrays.stream(parts).mapToInt(Shape::identities).sum();
    }

    @Override
    boolean hasOpaquePart() {
        return Arrays.stream(parts).anyMatch(Shape::hasOpaquePart);
    }
}
