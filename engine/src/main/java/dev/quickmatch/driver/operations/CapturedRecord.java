package dev.quickmatch.driver.operations;

import dev.quickmatch.codec.ChunkReader;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.executor.RunningTaskContext;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A record that one of the engine's functions captures, such as a zero value. It need not be serialisable, and each use
 * gets a copy of its own.
 */
final class CapturedRecord implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] chunk;
    private transient @Nullable ChunkReader reader;
    private transient @Nullable Codecs codecs;
    private transient int position;

    CapturedRecord(@Nullable Object record, RddHandle rdd) {
        chunk = rdd.context.codecs().encodeOne(record).get(0);
    }

    /** A new copy of the record. Call it only in a task. */
    @Nullable
    Object copy() {
        if (reader == null) {
            reader = (codecs != null ? codecs : RunningTaskContext.currentCodecs()).open(chunk);
            position = reader.position();
        }
        return reader.recordAt(position);
    }

    /** The function may be called on a thread of the program's, which has no task context. */
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        codecs = RunningTaskContext.current() == null ? null : RunningTaskContext.currentCodecs();
    }
}
