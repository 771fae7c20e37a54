package dev.quickmatch.shuffle;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.ValueList;
import dev.quickmatch.config.Values;
import dev.quickmatch.memory.ExcludedFromSize;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A group that is read from a file whenever it is iterated. The file outlives the task, since it may be cached. */
final class StoredGroup extends ValueList implements ExcludedFromSize {
    private static final long serialVersionUID = 1L;

    /** To serialise or print a group takes its values and a few copies of them. */
    private static final long MAX_HEAP_BYTES = Runtime.getRuntime().maxMemory() / 6;

    private final transient PartitionedChunks data;
    private final transient Codecs codecs;
    private final long count;
    private final long heapBytes;

    /** @param heapBytes what the values would take as objects */
    StoredGroup(PartitionedWriter values, long count, long heapBytes, Codecs codecs) {
        this.data = values.finishOnDisk();
        this.codecs = codecs;
        this.count = count;
        this.heapBytes = heapBytes;
        values.take();
        data.deleteWhenUnreachable();
    }

    /**
     * Whether a group is small enough to be copied in the heap. A single value always is, since it has been there
     * already.
     */
    static boolean fitsInHeap(long count, long heapBytes) {
        return count <= 1 || (count < Integer.MAX_VALUE / 2 && heapBytes <= MAX_HEAP_BYTES);
    }

    @Override
    protected void checkFitsInRecord() {
        if (!fitsInHeap(count, heapBytes)) {
            throw new IllegalStateException(String.format(
                    Locale.ROOT,
                    "One key's group has %,d values and takes about %s. It can be iterated and cached in memory, but"
                            + " a group that is shuffled, collected, saved or cached as bytes may take %s at most."
                            + " Reduce or flatten it first, with mapValues or flatMapValues, or persist the pairs"
                            + " before they are grouped, or raise spark.executor.memory.",
                    count,
                    Values.formatBytes(heapBytes),
                    Values.formatBytes(MAX_HEAP_BYTES)));
        }
    }

    @Override
    public Iterator<@Nullable Object> iterator() {
        return codecs.decode(
                data.chunks(0, e -> new UncheckedIOException("Cannot read back a group: " + e.getMessage(), e)));
    }

    @Override
    public @Nullable Object get(int index) {
        Iterator<@Nullable Object> values = iterator();
        for (int skipped = Objects.checkIndex(index, size()); skipped > 0; skipped--) {
            values.next();
        }
        return values.next();
    }

    @Override
    public int size() {
        return (int) Math.min(Integer.MAX_VALUE, count);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof List<?> list) || list.size() != size()) {
            return false;
        }
        Iterator<?> theirs = list.iterator();
        for (Object value : this) {
            if (!theirs.hasNext() || !Objects.equals(value, theirs.next())) {
                return false;
            }
        }
        return !theirs.hasNext();
    }

    @Override
    public int hashCode() {
        return super.hashCode();
    }

    @Override
    public String toString() {
        checkFitsInRecord();
        return super.toString();
    }
}
