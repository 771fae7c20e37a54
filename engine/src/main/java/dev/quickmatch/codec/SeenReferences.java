package dev.quickmatch.codec;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The objects that have been seen so far in one record. A shape writes a part as often as it meets it, so it must
 * refuse a record that refers to one twice. Used on one thread.
 */
final class SeenReferences {
    private static final int FEW = 16;

    /**
     * In a record with more elements than this, strings are tracked too. Their identity does not matter, but many
     * elements may share a few strings, and a copy for each might not fit.
     */
    private static final int ELEMENTS_WITH_UNWATCHED_TEXT = 4096;

    private static final int SHORT_TEXT = 64;
    private static final int SHORT_TEXTS_PER_WATCHED = 61;

    private final @Nullable Object[] first = new Object[FEW];
    private int count;
    private @Nullable Set<Object> later;
    private long elements;
    private long shortTexts;

    void startRecord() {
        count = 0;
        elements = 0;
        if (later != null) {
            later = null;
        }
    }

    /** Lets go of the last record, which may be huge. */
    void forget() {
        Arrays.fill(first, null);
        startRecord();
    }

    boolean isFirst(Object part) {
        for (int i = 0; i < count; i++) {
            if (first[i] == part) {
                return false;
            }
        }
        if (count < FEW) {
            first[count++] = part;
            return true;
        }
        if (later == null) {
            later = Collections.newSetFromMap(new IdentityHashMap<>());
        }
        return later.add(part);
    }

    void noteElements(int more) {
        elements += more;
    }

    /** False if the record is large, and seems to share its strings. */
    boolean mayCopy(String text) {
        return elements <= ELEMENTS_WITH_UNWATCHED_TEXT
                || (text.length() <= SHORT_TEXT && ++shortTexts % SHORT_TEXTS_PER_WATCHED != 0)
                || isFirst(text);
    }
}
