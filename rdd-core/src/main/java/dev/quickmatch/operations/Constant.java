package dev.quickmatch.operations;

import dev.quickmatch.codec.ChunkReader;
import dev.quickmatch.driver.Dataset;
import dev.quickmatch.executor.RunningTaskContext;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A record that a function takes along. It need not be serialisable, and each use gets a copy of its own. */
final class Constant implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] chunk;
    private transient @Nullable ChunkReader reader;
    private transient int position;

    Constant(@Nullable Object record, Dataset data) {
        chunk = data.driver().codecs().encodeOne(record).get(0);
    }

    /** Only in a task. */
    @Nullable
    Object copy() {
        if (reader == null) {
            reader = RunningTaskContext.currentCodecs().open(chunk);
            position = reader.position();
        }
        return reader.recordAt(position);
    }
}
