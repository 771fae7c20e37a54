package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Lazy;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Learns shapes from the values at one depth of a record, and reads shapes' descriptions. */
final class Shapes {
    /** Bounds the learning of linked structures, cyclic ones included. */
    private static final int MAX_DEPTH = 8;

    private static final List<Shape.Kind> KINDS = List.of(Shape.Kind.values());

    private final Codecs codecs;
    private final int depth;

    /** The collections of the record so far. Without it, learning from a dense graph would take exponential time. */
    private final Lazy<Set<Object>> visited;

    private Shapes(Codecs codecs, int depth, Lazy<Set<Object>> visited) {
        this.visited = visited;
        this.codecs = codecs;
        this.depth = depth;
    }

    /** A shape for whole records that takes what {@code shape} took, and {@code record}. */
    static Shape widenRecord(Shape shape, @Nullable Object record, Codecs codecs) {
        // Most tasks' results are one number, for which the general way would cost more than a small task does.
        Shape scalar = shape == Shape.NOTHING && record != null ? ScalarShape.of(record) : null;
        if (scalar != null
                && !codecs.kryo.hasOwnSerializer(requireNonNull(record).getClass())) {
            return scalar;
        }
        Shape wider = new Shapes(codecs, 0, new Lazy<>(() -> Collections.newSetFromMap(new IdentityHashMap<>())))
                .widen(shape, record);
        // An opaque part may refer to any other part, and only a serialiser that sees both keeps that reference.
        return wider.hasOpaquePart() && wider.identities() > 1 ? AnyShape.INSTANCE : wider;
    }

    /** Widens the shape of a part of the value at this depth. */
    Shape widenPart(Shape shape, @Nullable Object part) {
        return new Shapes(codecs, depth + 1, visited).widen(shape, part);
    }

    boolean isFirstVisit(Object collection) {
        return visited.get().add(collection);
    }

    Shape widen(Shape shape, @Nullable Object value) {
        if (value == null) {
            return shape instanceof NullableShape || shape instanceof AnyShape ? shape : new NullableShape(shape);
        }
        if (depth > MAX_DEPTH) {
            return AnyShape.INSTANCE;
        }
        return (shape.isFor(value) ? shape : new ChoiceShape(shape)).widenTo(value, this);
    }

    Shape of(Object value) {
        Class<?> type = value.getClass();
        if (codecs.kryo.hasOwnSerializer(type)) {
            return AnyShape.INSTANCE;
        }
        Shape leaf = ScalarShape.of(value);
        if (leaf == null) {
            leaf = ArrayShape.of(type);
        }
        if (leaf != null) {
            return leaf;
        } else if (value instanceof Enum<?> constant) {
            return new EnumShape(constant.getDeclaringClass());
        } else if (value instanceof SharedText) {
            return SharedTextShape.INSTANCE;
        } else if (type == Tuple2.class) {
            return new PairShape(Shape.NOTHING, Shape.NOTHING).widenTo(value, this);
        }
        Container container = Container.of(value);
        if (container != null) {
            return new CollectionShape(container, Shape.NOTHING).widenTo(value, this);
        }
        Shape known = JdkClasses.isJdkClass(type) ? ValueShape.of(type) : null;
        if (known != null) {
            return known;
        }
        Form form = codecs.forms.of(type);
        return form == null
                ? AnyShape.INSTANCE
                : ObjectShape.blank(form, form.size(value)).widenTo(value, this);
    }

    static Shape parse(ByteSource in) {
        return switch (KINDS.get(in.getByte())) {
            case NOTHING -> Shape.NOTHING;
            case SCALAR -> ScalarShape.parse(in);
            case VALUE -> ValueShape.parse(in);
            case NAME -> NameShape.INSTANCE;
            case ARRAY -> ArrayShape.parse(in);
            case ENUM -> new EnumShape(in.getClassByName());
            case SHARED_TEXT -> SharedTextShape.INSTANCE;
            case NULLABLE -> new NullableShape(parse(in));
            case CHOICE -> ChoiceShape.parse(in);
            case PAIR -> new PairShape(parse(in), parse(in));
            case COLLECTION -> CollectionShape.parse(in);
            case OBJECT -> ObjectShape.parse(in);
            case ANY -> AnyShape.INSTANCE;
        };
    }
}
