package dev.quickmatch.codec;

import org.jspecify.annotations.Nullable;

/**
 * A shape as all chunks in a JVM use it. It is compiled once it has met enough records to repay that. Safe for any
 * thread.
 */
final class SharedShape {
    final Shape plain;
    final byte[] description;

    /** The records until the shape is compiled. It is not synchronised, since a lost count does no harm. */
    private int recordsToGo;

    private volatile @Nullable Coder compiled;

    SharedShape(Shape plain, byte[] description, int recordsBeforeCompiling) {
        this.plain = plain;
        this.description = description;
        this.recordsToGo = recordsBeforeCompiling;
    }

    /** Counts so many more records, and returns the best coder so far. */
    Coder coder(int records) {
        Coder best = compiled;
        if (best != null) {
            return best;
        }
        recordsToGo -= records;
        return recordsToGo > 0 ? plain : compile();
    }

    private synchronized Coder compile() {
        Coder best = compiled;
        if (best == null) {
            best = ShapeHandles.compile(plain);
            compiled = best;
        }
        return best;
    }
}
