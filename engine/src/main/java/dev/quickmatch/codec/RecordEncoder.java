package dev.quickmatch.codec;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The shape learnt so far from one stream of records, which may be dealt to many writers. Used on one thread.
 *
 * <p>A record may need an opaque shape, which leaves some or all of it to the slower {@link GraphSerializer}. Such a
 * shape serves for one record, and then the learnt one is tried again. Each change ends a chunk, so while such records
 * follow each other closely, it serves twice as long each time.
 */
public final class RecordEncoder {
    private static final int RECORDS_WORTH_A_CHUNK = 32;

    /** For a stream that begins with such a record, and most likely goes on so. */
    private static final int FIRST_OPAQUE_RUN = 256;

    private static final int LONGEST_OPAQUE_RUN = 1 << 16;

    private final Codecs codecs;
    final SeenReferences seenReferences = new SeenReferences();

    /** The widest shape so far that is not opaque. */
    private Shape learnt;

    private Shape shape;
    private @Nullable SharedShape shared;
    private int opaqueRun = FIRST_OPAQUE_RUN / 2;
    private int opaqueRecordsLeft;
    private long recordsSinceOpaque;

    RecordEncoder(Codecs codecs, Shape shape) {
        this.codecs = codecs;
        this.learnt = shape;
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

    /** Zero unless an opaque shape is in use for a while. */
    int opaqueRecordsLeft() {
        return opaqueRecordsLeft;
    }

    boolean tryWrite(Coder as, @Nullable Object record, ByteSink out) {
        seenReferences.startRecord();
        return as.write(record, out);
    }

    void chunkEnded(int records, boolean wasOpaque) {
        shape().coder(records);
        if (wasOpaque) {
            opaqueRecordsLeft = Math.max(0, opaqueRecordsLeft - records);
        } else {
            recordsSinceOpaque += records;
        }
    }

    /** Before a chunk starts. */
    void chooseShape() {
        if (opaqueRecordsLeft == 0 && shape != learnt) {
            use(learnt);
        }
    }

    void widenFor(@Nullable Object record) {
        use(Shapes.widenRecord(shape, record, codecs));
        if (shape.hasOpaquePart()) {
            startOpaqueRun();
        }
    }

    /** For a record that no shape describes, because some of its parts are, or may be, the same object. */
    void takeAnything() {
        use(AnyShape.INSTANCE);
        startOpaqueRun();
    }

    private void use(Shape next) {
        shape = next;
        shared = null;
        if (!next.hasOpaquePart()) {
            learnt = next;
        }
    }

    private void startOpaqueRun() {
        if (opaqueRecordsLeft == 0) {
            opaqueRun = recordsSinceOpaque >= RECORDS_WORTH_A_CHUNK ? 1 : Math.min(LONGEST_OPAQUE_RUN, 2 * opaqueRun);
            opaqueRecordsLeft = opaqueRun;
            recordsSinceOpaque = 0;
        }
    }
}
