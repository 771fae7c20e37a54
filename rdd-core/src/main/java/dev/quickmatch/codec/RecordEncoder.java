package dev.quickmatch.codec;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The shape learnt so far from one stream of records, which may be dealt to many writers. Used on one thread. */
public final class RecordEncoder {
    private final Codecs codecs;
    private Shape shape;

    /** The parts with an identity that the current record has shown so far. */
    private @Nullable Object[] sighted = new Object[4];

    private int sightedCount;

    RecordEncoder(Codecs codecs, Shape shape) {
        this.codecs = codecs;
        this.shape = shape;
    }

    /** A writer that hands over a chunk whenever it holds about {@code chunkBytes}. */
    public ChunkWriter newWriter(int chunkBytes, Consumer<byte[]> chunks) {
        return new ChunkWriter(this, chunkBytes, chunks);
    }

    Codecs codecs() {
        return codecs;
    }

    Shape shape() {
        return shape;
    }

    boolean tryWrite(Shape as, @Nullable Object record, ByteSink out) {
        sightedCount = 0;
        return as.write(record, out);
    }

    /** Lets go of the last record, which may be huge. */
    void forgetParts() {
        Arrays.fill(sighted, null);
    }

    void widenFor(@Nullable Object record) {
        shape = Shapes.widenRecord(shape, record, codecs);
    }

    /** For a record that no shape describes, because some of its parts are, or may be, the same object. */
    void giveUpLearning() {
        shape = AnyShape.INSTANCE;
    }

    /** False if the current record has referred to this object before. */
    boolean isFirstSight(Object part) {
        for (int i = 0; i < sightedCount; i++) {
            if (sighted[i] == part) {
                return false;
            }
        }
        if (sightedCount == sighted.length) {
            sighted = Arrays.copyOf(sighted, 2 * sightedCount);
        }
        sighted[sightedCount++] = part;
        return true;
    }
}
