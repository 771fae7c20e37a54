package dev.quickmatch.io;

import dev.quickmatch.codec.Fingerprint;
import org.jspecify.annotations.Nullable;

/**
 * Watches the objects that a reader gives in one place, to learn whether it fills them again. A new object may still
 * wrap a buffer that is reused, so the first few must also be seen to outlast the reading of the next.
 */
final class ReuseDetector {
    private static final int RECORDS_WATCHED = 8;

    private @Nullable Object previous;
    private long previousFingerprint;
    private int outlasted;
    private boolean isReused;

    /** Called once for each record, in order. */
    @SuppressWarnings("ReferenceEquality")
    boolean mayBeReused(Object value) {
        isReused |= value == previous;
        if (!isReused && outlasted < RECORDS_WATCHED) {
            long fingerprint = Fingerprint.of(value);
            if (previous != null && Fingerprint.of(previous) != previousFingerprint) {
                isReused = true;
            } else if (previous != null && fingerprint != previousFingerprint) {
                // Two equal records prove nothing.
                outlasted++;
            }
            previousFingerprint = fingerprint;
        }
        previous = value;
        return isReused || outlasted < RECORDS_WATCHED;
    }

    boolean hasSeenReuse() {
        return isReused;
    }
}
