package dev.quickmatch.storage;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A partition as objects, in segments, so that no array grows with it. No segment is empty. */
record ObjectContent(List<@Nullable Object[]> segments) implements BlockContent {
    @Override
    public Iterator<@Nullable Object> records(long from, Runnable onEnd) {
        return new Cursor(segments.iterator(), from, onEnd);
    }

    static final class Cursor implements Iterator<@Nullable Object> {
        private final Iterator<@Nullable Object[]> segments;
        private final Runnable onEnd;
        private @Nullable Object[] segment = {};
        private int next;

        Cursor(Iterator<@Nullable Object[]> segments, long from, Runnable onEnd) {
            this.segments = segments;
            this.onEnd = onEnd;
            long left = from;
            while (left > segment.length) {
                left -= segment.length;
                segment = segments.next();
            }
            next = (int) left;
        }

        @Override
        public boolean hasNext() {
            if (next < segment.length || segments.hasNext()) {
                return true;
            }
            onEnd.run();
            return false;
        }

        @Override
        public @Nullable Object next() {
            if (next == segment.length) {
                segment = segments.next();
                next = 0;
            }
            return segment[next++];
        }
    }
}
