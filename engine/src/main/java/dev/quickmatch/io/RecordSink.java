package dev.quickmatch.io;

import java.io.IOException;
import java.io.Serializable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A save that has begun. Tasks get copies to write parts, and the driver then commits or aborts the whole. */
public interface RecordSink extends Serializable {
    /** One attempt at one partition. Closing it without a commit discards it, and closing it twice does no harm. */
    interface Part extends AutoCloseable {
        /** The caller may change the record afterwards. */
        void write(@Nullable Object record) throws IOException;

        /** Completes the part, and commits it if the driver allows. Returns whether it did. */
        boolean commitIf(BooleanSupplier allowed) throws IOException;

        @Override
        void close() throws IOException;
    }

    /** {@code attempt} differs between all attempts at the partition, which may run at the same time. */
    Part openPart(int partition, int attempt, TaskIo task) throws IOException;

    void commit(int partitions) throws IOException;

    /** Called when no task writes any more. It reports its own failures. */
    void abort();
}
