package dev.quickmatch.shuffle;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.codec.ChunkReader;
import dev.quickmatch.memory.RecordSizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Sorts pairs that stay encoded in their chunks. Only a prefix of each key and a pointer move; keys are decoded again
 * where prefixes tie. Strings are decoded a block at a time, so little room need be kept in case they all tie.
 *
 * <p>Many keys that tie get new prefixes. Those of strings begin after what the strings share, and those of a {@link
 * ScalaOrdering} are their next word. Any other key's is its place among some sampled keys, so that the comparisons that
 * remain are within ranges that fit the processor's cache.
 *
 * <pre>
 * pointer: index of the chunk (32 bits) | position in the chunk (32 bits)
 * </pre>
 */
final class SortBuffer {
    /** The two arrays at one and a half times the count, and the sort's spare ones. */
    private static final int BYTES_PER_RECORD = 5 * Long.BYTES;

    /** A decoded key's headers, and its entry while ties are compared. */
    private static final int BYTES_PER_TIE = 72;

    /** One key in so many is weighed. A sample will do, since a few large keys show in the size of their chunks. */
    private static final int KEYS_PER_WEIGHED = 7;

    private static final int MAX_RECORDS = 1 << 29;

    /** Fewer ties, or ties in more words, are compared. */
    private static final int MIN_TIES_FOR_NEXT_WORD = 8;

    private static final int MAX_WORDS = 6;

    private static final int STEM_SAMPLES = 8;
    private static final int KEYS_PER_SPLITTER = 256;
    private static final int MIN_SPLITTERS = 16;
    private static final int MAX_SPLITTERS = 1023;

    private record Tie(@Nullable Object key, long pointer) {}

    private final KeyOrder order;
    private final @Nullable ScalaOrdering ordering;
    private final KeyBytes parts = new KeyBytes();
    private final boolean usePrefixes;
    private final long blockBytes;
    private final List<ChunkReader> chunks = new ArrayList<>();
    private final RecordSizer sizer = new RecordSizer();
    private @Nullable KeyPrefix prefix;
    private long[] prefixes = {};
    private long[] pointers = {};
    private int count;
    private long chunkBytes;
    private long largestStringBytes;

    /** What the keys take once decoded, where they are not scalars with a prefix. */
    private long keyBytes;

    /** What was read ahead. It is kept only so that the JIT keeps the reads. */
    long touched;

    SortBuffer(KeyOrder order, boolean usePrefixes, long blockBytes) {
        this.order = order;
        this.usePrefixes = usePrefixes;
        this.blockBytes = blockBytes;
        Object comparator = order.comparator();
        this.ordering = usePrefixes && comparator != null && ScalaClasses.isInLibrary(comparator.getClass())
                ? ScalaOrdering.of(comparator, order.ascending() ? 0 : -1)
                : null;
        this.prefix = ordering != null ? ordering.prefix() : usePrefixes && comparator == null ? null : KeyPrefix.NONE;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** What sorting would take with one more chunk, if every key tied. */
    long bytesWith(ChunkReader chunk) {
        long records = (long) count + chunk.records();
        long bytes = chunkBytes + chunk.sizeInBytes();
        long ties = prefix != null && prefix.isWholeKey() ? 0 : Math.max(bytes, keyBytes) + records * BYTES_PER_TIE;
        if (prefix == KeyPrefix.STRING) {
            // One block, and a key of each block while they are merged.
            ties = Math.min(ties, blockBytes + (2 * ties / blockBytes + 1) * largestStringBytes);
        }
        return records > MAX_RECORDS ? Long.MAX_VALUE : bytes + records * BYTES_PER_RECORD + ties;
    }

    void add(ChunkReader chunk) {
        int end = count + chunk.records();
        if (end > pointers.length) {
            prefixes = Arrays.copyOf(prefixes, Math.max(end, count + count / 2));
            pointers = Arrays.copyOf(pointers, prefixes.length);
        }
        long chunkBits = (long) chunks.size() << 32;
        long directionMask = directionMask();
        for (; count < end; count++) {
            pointers[count] = chunkBits | chunk.position();
            Object key = Pairs.of(chunk.next())._1();
            KeyPrefix kind = prefix == KeyPrefix.PARTS && findWord(key, 0) ? KeyPrefix.PARTS : KeyPrefix.forKey(key);
            if (kind != prefix) {
                prefix = prefix == null ? kind : KeyPrefix.NONE;
            }
            if ((prefix == KeyPrefix.NONE || prefix == KeyPrefix.PARTS) && count % KEYS_PER_WEIGHED == 0) {
                keyBytes += KEYS_PER_WEIGHED * sizer.weigh(key);
            }
            largestStringBytes = Math.max(largestStringBytes, stringBytes(key));
            prefixes[count] = prefix == KeyPrefix.PARTS ? parts.word() : KeyPrefix.of(key) ^ directionMask;
        }
        chunks.add(chunk);
        chunkBytes += chunk.sizeInBytes();
    }

    /** The pairs in order; those with equal keys in the order in which they were added. */
    Iterator<@Nullable Object> sorted() {
        RadixSort radix = new RadixSort(prefixes, pointers, count);
        if (prefix == null || prefix == KeyPrefix.NONE) {
            splitAndCompare(0, count, radix);
        } else {
            radix.sort(0, count);
            if (!prefix.isWholeKey()) {
                breakTies(0, count, 0, radix);
            }
        }
        return Iterators.<@Nullable Object>range(count, this::record);
    }

    private long directionMask() {
        return ordering != null ? ordering.flip : order.ascending() ? 0 : -1;
    }

    private @Nullable Object record(int index) {
        prefetchBatch(index, 0, count);
        return chunkOf(pointers[index]).recordAt((int) pointers[index]);
    }

    /** The records of a range lie anywhere, so their cache misses are taken together, a batch at a time. */
    private void prefetchBatch(int index, int from, int to) {
        if ((index - from) % PairBatch.CAPACITY == 0) {
            long sum = 0;
            for (int i = index; i < Math.min(to, index + PairBatch.CAPACITY); i++) {
                sum += chunkOf(pointers[i]).prefetch((int) pointers[i]);
            }
            touched = sum;
        }
    }

    /** Leaves a word of the key in {@link #parts}, unless the ordering is not for such keys. */
    private boolean findWord(@Nullable Object key, int word) {
        parts.start(word);
        return requireNonNull(ordering).put(key, parts);
    }

    /** Finishes a range that is sorted up to a word. */
    private void breakTies(int start, int end, int word, RadixSort radix) {
        forEachTie(start, end, (from, to) -> {
            if (to - from < MIN_TIES_FOR_NEXT_WORD) {
                compareKeys(from, to);
            } else if (prefix == KeyPrefix.STRING) {
                sortAfterStem(word, from, to, radix);
            } else {
                sortAfter(word, from, to, radix);
            }
        });
    }

    private interface RangeAction {
        void accept(int from, int to);
    }

    /** The action may change the prefixes of its range. */
    private void forEachTie(int start, int end, RangeAction action) {
        int from = start;
        for (int i = start + 1; i <= end; i++) {
            if (i == end || prefixes[i] != prefixes[from]) {
                if (i - from > 1) {
                    action.accept(from, i);
                }
                from = i;
            }
        }
    }

    private void sortAfterStem(int word, int from, int to, RadixSort radix) {
        if (word == MAX_WORDS) {
            compareKeys(from, to);
            return;
        }
        prefetchBatch(from, from, to);
        String stem = stemOf(from, to);
        boolean areEqual = true;
        for (int i = from; i < to; i++) {
            prefetchBatch(i, from, to);
            String key = (String) requireNonNull(keyAt(i));
            areEqual = areEqual && key.equals(stem);
            prefixes[i] = KeyPrefix.afterStem(key, stem) ^ directionMask();
        }
        if (!areEqual) {
            radix.sort(from, to);
            breakTies(from, to, word + 1, radix);
        }
    }

    /** What some strings of the range begin with. */
    private String stemOf(int from, int to) {
        String first = (String) requireNonNull(keyAt(from));
        int length = first.length();
        for (int sample = 1; sample < STEM_SAMPLES; sample++) {
            String other = (String) requireNonNull(keyAt(from + (int) ((long) (to - from) * sample / STEM_SAMPLES)));
            int shared = 0;
            while (shared < length && shared < other.length() && first.charAt(shared) == other.charAt(shared)) {
                shared++;
            }
            length = shared;
        }
        return first.substring(0, length);
    }

    private void splitAndCompare(int from, int to, RadixSort radix) {
        int wanted = Math.min(MAX_SPLITTERS, (to - from) / KEYS_PER_SPLITTER);
        if (!usePrefixes || wanted < MIN_SPLITTERS) {
            compareKeys(from, to);
            return;
        }
        @Nullable Object[] splitters = new Object[wanted];
        Arrays.setAll(splitters, i -> keyAt(from + (int) ((long) (to - from) * i / wanted)));
        Arrays.sort(splitters, order);
        for (int i = from; i < to; i++) {
            prefetchBatch(i, from, to);
            prefixes[i] = placeAmong(splitters, keyAt(i));
        }
        radix.sort(from, to);
        forEachTie(from, to, this::compareKeys);
    }

    private int placeAmong(@Nullable Object[] splitters, @Nullable Object key) {
        int low = 0;
        for (int high = splitters.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (order.compare(key, splitters[middle]) > 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void sortAfter(int word, int from, int to, RadixSort radix) {
        findWord(keyAt(from), word);
        if (parts.rest() == KeyBytes.Rest.UNORDERED
                || (parts.rest() == KeyBytes.Rest.MORE_BYTES && word + 1 == MAX_WORDS)) {
            splitAndCompare(from, to, radix);
        } else if (parts.rest() == KeyBytes.Rest.MORE_BYTES) {
            for (int i = from; i < to; i++) {
                prefetchBatch(i, from, to);
                findWord(keyAt(i), word + 1);
                prefixes[i] = parts.word();
            }
            radix.sort(from, to);
            breakTies(from, to, word + 1, radix);
        }
    }

    private void compareKeys(int from, int to) {
        int firstEnd = sortBlock(from, to);
        if (firstEnd == to) {
            return;
        }
        List<Iterator<@Nullable Object>> blocks = new ArrayList<>(List.of(keysWithPointers(from, firstEnd)));
        for (int start = firstEnd, end; start < to; start = end) {
            end = sortBlock(start, to);
            blocks.add(keysWithPointers(start, end));
        }
        SortedMerge merge = new SortedMerge(blocks, order);
        long[] merged = new long[to - from];
        for (int i = 0; i < merged.length; i++) {
            merged[i] = (Long) Pairs.of(merge.next())._2();
        }
        System.arraycopy(merged, 0, pointers, from, merged.length);
    }

    /** Sorts as many records as make a block, and returns where it ends. Only strings make more than one. */
    private int sortBlock(int from, int to) {
        List<Tie> ties = new ArrayList<>();
        long room = prefix == KeyPrefix.STRING ? blockBytes : Long.MAX_VALUE;
        for (int i = from; i < to && room > 0; i++) {
            prefetchBatch(i, from, to);
            Object key = keyAt(i);
            ties.add(new Tie(key, pointers[i]));
            room -= stringBytes(key);
        }
        ties.sort((a, b) -> order.compare(a.key(), b.key()));
        for (int i = 0; i < ties.size(); i++) {
            pointers[from + i] = ties.get(i).pointer();
        }
        return from + ties.size();
    }

    private Iterator<@Nullable Object> keysWithPointers(int from, int to) {
        return Iterators.<@Nullable Object>range(to - from, i -> new Tuple2<>(keyAt(from + i), pointers[from + i]));
    }

    private @Nullable Object keyAt(int index) {
        return chunkOf(pointers[index]).keyAt((int) pointers[index]);
    }

    private static long stringBytes(@Nullable Object key) {
        return key instanceof String text ? BYTES_PER_TIE + (long) Character.BYTES * text.length() : 0;
    }

    private ChunkReader chunkOf(long pointer) {
        return chunks.get((int) (pointer >>> 32));
    }
}
