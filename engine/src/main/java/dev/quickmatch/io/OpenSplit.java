package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a split is read from, and closes it once: after the last record, or else when the task ends. It then lets
 * go of it, so that a task which reads thousands of splits does not keep their buffers.
 */
final class OpenSplit implements Closeable {
    /** Reads ahead of an iterator. It is not asked again once it has given nothing. */
    interface Cursor<T> {
        Optional<T> next() throws IOException, InterruptedException;
    }

    private @Nullable Closeable resource;

    OpenSplit(Closeable resource, TaskIo task) {
        this.resource = resource;
        task.resources().closeAtEnd(this);
    }

    Iterator<@Nullable Object> records(Cursor<?> cursor) {
        return Iterators.<Object, @Nullable Object>map(iterate(cursor), record -> record);
    }

    /** The cursor gives arrays of records. */
    Iterator<@Nullable Object> batches(Cursor<?> cursor) {
        return Iterators.<Object, @Nullable Object>flatMap(iterate(cursor), OpenSplit::itemsOf);
    }

    /** The array may be of a primitive type, as Scala programs write them. */
    static Iterator<@Nullable Object> itemsOf(Object array) {
        return Iterators.<@Nullable Object>range(
                Array.getLength(array), array instanceof Object[] objects ? i -> objects[i] : i -> Array.get(array, i));
    }

    private Iterator<Object> iterate(Cursor<?> cursor) {
        return new Iterator<>() {
            private @Nullable Object ahead;

            @Override
            public boolean hasNext() {
                if (ahead == null && resource != null) {
                    try {
                        ahead = cursor.next().orElse(null);
                        if (ahead == null) {
                            close();
                        }
                    } catch (IOException | InterruptedException e) {
                        throw Sneaky.rethrow(e);
                    }
                }
                return ahead != null;
            }

            @Override
            public Object next() {
                Object next = hasNext() ? ahead : null;
                if (next == null) {
                    throw new NoSuchElementException();
                }
                ahead = null;
                return next;
            }
        };
    }

    @Override
    public void close() throws IOException {
        Closeable held = resource;
        resource = null;
        if (held != null) {
            held.close();
        }
    }
}
