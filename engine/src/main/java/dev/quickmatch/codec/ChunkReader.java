package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/** Reads one chunk's records: in order, or again from a position that it reported. Used on one thread. */
public final class ChunkReader {
    private static final int CACHE_LINE_BYTES = 64;
    private static final int REREADS_PER_COUNT = 1024;

    private final ByteSource in;
    private final int records;
    private final SharedShape shape;
    private Coder coder;
    private int rereads;

    ChunkReader(ByteSource in) {
        this.in = in;
        in.take(1);
        this.records = in.getInt();
        this.shape = in.codecs.shapes.parse(in);
        this.coder = shape.coder(records);
    }

    public int records() {
        return records;
    }

    public int sizeInBytes() {
        return in.bytes.length;
    }

    /** Where the record that {@link #next} will read begins. */
    public int position() {
        return in.position;
    }

    public @Nullable Object next() {
        return coder.read(in);
    }

    public @Nullable Object recordAt(int position) {
        if (++rereads % REREADS_PER_COUNT == 0) {
            coder = shape.coder(REREADS_PER_COUNT);
        }
        in.position = position;
        return coder.read(in);
    }

    /** Starts to bring the record at a position into the processor's cache. The result means nothing. */
    public int prefetch(int position) {
        int last = in.bytes.length - 1;
        return in.bytes[Math.min(last, position)] + in.bytes[Math.min(last, position + CACHE_LINE_BYTES)];
    }

    /** The key of the pair at a position, without its value where the shape allows. */
    public @Nullable Object keyAt(int position) {
        in.position = position;
        return coder.readKey(in);
    }
}
