package dev.quickmatch.codec;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The shape learnt so far from one stream of records, which may be dealt to many writers. Used on one thread. */
public final class RecordEncoder {
    private final Codecs codecs;
    private Shape shape;
    private @Nullable SharedShape shared;

    final Sightings sightings = new Sightings();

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

    SharedShape shape() {
        if (shared == null) {
            shared = codecs.shapes.of(shape, this);
        }
        return shared;
    }

    boolean hasLearnt() {
        return shape != Shape.NOTHING;
    }

    boolean tryWrite(Coder as, @Nullable Object record, ByteSink out) {
        sightings.startRecord();
        return as.write(record, out);
    }

    void widenFor(@Nullable Object record) {
        shape = Shapes.widenRecord(shape, record, codecs);
        shared = null;
    }

    /** For a record that no shape describes, because some of its parts are, or may be, the same object. */
    void giveUpLearning() {
        shape = AnyShape.INSTANCE;
        shared = null;
    }
}
