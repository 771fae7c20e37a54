package dev.quickmatch.codec;

import java.io.InvalidClassException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the instances of one class are taken apart and put together again. The parts are values in their own right, so
 * one form serves shapes, Kryo and Java serialisation alike. Safe for any thread.
 *
 * <p>Checkpoints hold these parts. What a form makes of a class is listed in {@code docs/serialisation.md}, and stays.
 */
abstract class Form {
    final Class<?> type;

    Form(Class<?> type) {
        this.type = type;
    }

    /** How many parts this instance has. */
    abstract int size(Object value);

    abstract @Nullable Object part(Object value, int index);

    abstract Object rebuild(@Nullable Object[] parts);

    /** False for what a program takes as a value, like a string: one instance met twice may become two. */
    boolean hasIdentity() {
        return true;
    }

    /** An instance for {@link #fill}, to which its parts may refer. Null if one can only be made from its parts. */
    @Nullable
    Object blank() {
        return null;
    }

    void fill(Object blank, @Nullable Object[] parts) {
        throw new UnsupportedOperationException();
    }

    /** Whether the class has added fields that this form knows nothing of. */
    boolean omitsFields() {
        return false;
    }

    /** The class that a stream names. It differs from {@link #type} where that is a library's private matter. */
    String publicName() {
        return type.getName();
    }

    /** The names of the parts; none if they go by position. */
    List<String> names() {
        return List.of();
    }

    /** What a named part is when the stream was written before the class had it. */
    @Nullable
    Object defaultOf(int index) throws InvalidClassException {
        throw new InvalidClassException(type.getName(), "it was saved without its field " + names().get(index));
    }

    final @Nullable Object[] partsOf(Object value) {
        @Nullable Object[] parts = new Object[size(value)];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = part(value, i);
        }
        return parts;
    }
}
