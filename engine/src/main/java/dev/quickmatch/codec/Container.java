package dev.quickmatch.codec;

import dev.quickmatch.base.ScalaClasses;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A kind of collection or array that is copied by its elements. A map's elements are its entries, as pairs. */
interface Container {
    /** Null unless the value's exact class is known. */
    static @Nullable Container of(Object value) {
        Class<?> type = value.getClass();
        if (value instanceof Object[]) {
            return new ObjectArray(type);
        }
        return ScalaClasses.isInCollections(type) ? ScalaCollection.of(type) : CollectionKind.of(value);
    }

    static Container parse(ByteSource in) {
        return switch (in.getByte()) {
            case ObjectArray.TAG -> new ObjectArray(in.getClassByName());
            case ScalaCollection.TAG -> ScalaCollection.valueOf(in.getString());
            default -> CollectionKind.valueOf(in.getString());
        };
    }

    /** Writes what {@link #parse} reads. */
    void describe(ByteSink out);

    boolean holds(Object value);

    default boolean isImmutable() {
        return false;
    }

    /** What a record must not refer to twice: the collection, or what it is a view of. */
    default Object identityOf(Object value) {
        return value;
    }

    int sizeOf(Object value);

    Iterator<?> elementsOf(Object value);

    /** Writes whatever else {@link #read} needs before the elements. */
    default void writeHeader(Object value, ByteSink out) {}

    Object read(int size, Coder element, ByteSource in);
}
