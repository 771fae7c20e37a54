package dev.quickmatch.pipeline;

import dev.quickmatch.io.LineBlock;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Counts the records of a source. A template of {@link ClassCopies}. */
final class CountingIterator implements Iterator<@Nullable Object> {
    private final Iterator<?> source;
    private final RecordCount count;

    CountingIterator(Iterator<?> source, RecordCount count) {
        this.source = source;
        this.count = count;
    }

    @Override
    public boolean hasNext() {
        return source.hasNext();
    }

    @Override
    public @Nullable Object next() {
        Object record = source.next();
        count.records += record instanceof LineBlock block ? block.lines() : 1;
        return record;
    }
}
