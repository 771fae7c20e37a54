package dev.quickmatch.shuffle;

import org.jspecify.annotations.Nullable;

/** 64 bits of a key that, read as an unsigned number, order as the key does. Equal prefixes say nothing. */
enum KeyPrefix {
    /** For keys of other or mixed classes, and for users' comparators. */
    NONE,
    LONG,
    INT,
    DOUBLE,
    /** The first chars. One under 255 takes a byte, and any other takes 255 and two more. */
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
            return ofChars(text, 0);
        } else if (key instanceof Double number) {
            return ofDouble(number);
        }
        return key instanceof Long || key instanceof Integer ? ((Number) key).longValue() ^ Long.MIN_VALUE : 0;
    }

    /** For strings of which most begin with the stem: by the chars that follow it. */
    static long afterStem(String text, String stem) {
        if (text.startsWith(stem)) {
            return (ofChars(text, stem.length()) >>> 1) + 1;
        }
        return text.compareTo(stem) < 0 ? 0 : -1;
    }

    private static long ofChars(String text, int from) {
        long prefix = 0;
        for (int i = from, shift = 56; i < text.length() && shift >= 0; i++) {
            long c = text.charAt(i);
            prefix |= c < 0xFF ? c << shift : (0xFF0000 | c) << 40 >>> (56 - shift);
            shift -= c < 0xFF ? Byte.SIZE : 3 * Byte.SIZE;
        }
        return prefix;
    }

    static long ofDouble(double number) {
        long bits = Double.doubleToLongBits(number);
        return bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }
}
