package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;

/** 64 bits of a key that, read as an unsigned number, order as the key does naturally. Equal prefixes say nothing. */
enum KeyPrefix {
    /** For keys of other or mixed classes, and for users' comparators. */
    NONE,
    LONG,
    INT,
    DOUBLE,
    /** The first eight chars, a byte each. A char above 254 is 255 and ends the prefix. */
    STRING;

    static KeyPrefix forKey(@Nullable Object key) {
        if (key instanceof String) {
            return STRING;
        }
        return key instanceof Long ? LONG : key instanceof Integer ? INT : key instanceof Double ? DOUBLE : NONE;
    }

    /** Whether equal prefixes do mean equal keys. */
    boolean isWholeKey() {
        return this != NONE && this != STRING;
    }

    static long of(@Nullable Object key) {
        if (key instanceof String text) {
            long prefix = 0;
            for (int i = 0; i < Math.min(Long.BYTES, text.length()); i++) {
                long c = Math.min(0xFF, text.charAt(i));
                prefix |= c << (56 - 8 * i);
                if (c == 0xFF) {
                    break;
                }
            }
            return prefix;
        } else if (key instanceof Double number) {
            long bits = Double.doubleToLongBits(number);
            return bits ^ ((bits >> 63) | Long.MIN_VALUE);
        }
        return key instanceof Long || key instanceof Integer ? ((Number) key).longValue() ^ Long.MIN_VALUE : 0;
    }
}
