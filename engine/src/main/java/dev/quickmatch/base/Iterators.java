package dev.quickmatch.base;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lazy views of iterators, for code off the hottest paths. */
public final class Iterators {
    private Iterators() {}

    public static <A extends @Nullable Object, B extends @Nullable Object> Iterator<B> map(
            Iterator<A> source, Function<? super A, ? extends B> function) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return source.hasNext();
            }

            @Override
            public B next() {
                return function.apply(source.next());
            }
        };
    }

    /** Opens a part only once the one before it is exhausted. */
    public static <A extends @Nullable Object, B extends @Nullable Object> Iterator<B> flatMap(
            Iterator<A> parts, Function<? super A, Iterator<B>> open) {
        return new Iterator<>() {
            private Iterator<B> current = Collections.emptyIterator();

            @Override
            public boolean hasNext() {
                while (!current.hasNext()) {
                    current = Collections.emptyIterator();
                    if (!parts.hasNext()) {
                        return false;
                    }
                    current = open.apply(parts.next());
                }
                return true;
            }

            @Override
            public B next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return current.next();
            }
        };
    }

    public static <T extends @Nullable Object> Iterator<T> concat(Iterator<T> first, Iterator<T> second) {
        return flatMap(new ArrayDeque<>(List.of(first, second)).iterator(), part -> part);
    }

    /** Opens the source when it is first asked for a record. */
    public static <T extends @Nullable Object> Iterator<T> lazily(Supplier<Iterator<T>> source) {
        return flatMap(List.of(source).iterator(), Supplier::get);
    }

    public static <T extends @Nullable Object> List<T> toList(Iterator<T> source) {
        List<T> all = new ArrayList<>();
        source.forEachRemaining(all::add);
        return all;
    }

    /** Asks the source for nothing once it has given {@code count}. */
    public static <T extends @Nullable Object> Iterator<T> limit(Iterator<T> source, int count) {
        return new Iterator<>() {
            private int left = count;

            @Override
            public boolean hasNext() {
                return left > 0 && source.hasNext();
            }

            @Override
            public T next() {
                left--;
                return source.next();
            }
        };
    }

    /** The values of {@code 0} to {@code count - 1}. */
    public static <T extends @Nullable Object> Iterator<T> range(int count, IntFunction<T> value) {
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < count;
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return value.apply(next++);
            }
        };
    }

    /** Runs {@code action} once, when the source is first found exhausted, and lets go of the source. */
    public static <T extends @Nullable Object> Iterator<T> onEnd(Iterator<T> source, Runnable action) {
        Ending<T> ending = new Ending<>();
        ending.source = source;
        ending.action = action;
        return ending;
    }

    private static final class Ending<T extends @Nullable Object> implements Iterator<T> {
        private Iterator<T> source = Collections.emptyIterator();
        private @Nullable Runnable action;

        @Override
        public boolean hasNext() {
            if (source.hasNext()) {
                return true;
            }
            Runnable last = action;
            action = null;
            source = Collections.emptyIterator();
            if (last != null) {
                last.run();
            }
            return false;
        }

        @Override
        public T next() {
            return source.next();
        }
    }
}
