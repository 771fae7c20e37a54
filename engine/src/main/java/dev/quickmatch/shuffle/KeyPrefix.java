package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;

/** 64 bits of a key that, read as an unsigned number, order as the key does. Equal prefixes say nothing. */
enum KeyPrefix {
    /** For keys of other or mixed classes, and for users' comparators. */
    NONE,
    LONG,
    INT,
    DOUBLE,
    /** The first eight chars, a byte each. A char above 254 is 255 and ends the prefix. */
    STRING,
    /** The first word of {@link KeyBytes}. */
    PARTS;

    static KeyPrefix forKey(@Nullable Object key) {
        return key == null ? NONE : forClass(key.getClass());
    }

    /** For the natural order of a class. */
    static KeyPrefix forClass(Class<?> type) {
        if (type == String.class) {
            return STRING;
        }
        return type == Long.class ? LONG : type == Integer.class ? INT : type == Double.class ? DOUBLE : NONE;
    }

    /** Whether equal prefixes do mean equal keys. */
    boolean isWholeKey() {
        return this == LONG || this == INT || this == DOUBLE;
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
            return ofDouble(number);
        }
        return key instanceof Long || key instanceof Integer ? ((Number) key).longValue() ^ Long.MIN_VALUE : 0;
    }

    static long ofDouble(double number) {
        long bits = Double.doubleToLongBits(number);
        return bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }
}
