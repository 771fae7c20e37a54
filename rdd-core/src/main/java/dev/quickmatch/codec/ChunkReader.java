package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Reads one chunk's records: in order, or again from a position that it reported. Used on one thread. */
public final class ChunkReader {
    private static final int CACHE_LINE_BYTES = 64;

    private final ByteSource in;
    private final int records;
    private final Shape shape;

    ChunkReader(ByteSource in) {
        this.in = in;
        in.take(1);
        this.records = in.getInt();
        this.shape = Shapes.parse(in);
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
        return shape.read(in);
    }

    public @Nullable Object recordAt(int position) {
        in.position = position;
        return shape.read(in);
    }

    /** Starts to bring the record at a position into the processor's cache. The result means nothing. */
    public int prefetch(int position) {
        int last = in.bytes.length - 1;
        return in.bytes[Math.min(last, position)] + in.bytes[Math.min(last, position + CACHE_LINE_BYTES)];
    }

    /** The key of the pair at a position, without its value where the shape allows. */
    public @Nullable Object keyAt(int position) {
        in.position = position;
        return shape instanceof PairShape pair
                ? pair.readFirst(in)
                : ((Tuple2<?, ?>) requireNonNull(shape.read(in)))._1();
    }
}
