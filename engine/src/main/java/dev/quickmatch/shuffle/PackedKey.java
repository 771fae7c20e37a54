package dev.quickmatch.shuffle;

/**
 * The common keys as two longs, so that a table holds and compares them without objects. A packed key can equal only
 * one of its own class, which packs the same way, so packed keys and others mix freely in one table.
 *
 * <pre>
 * Long, Integer:                     low = the number    high = its tag
 * String of up to 15 Latin-1 chars:  low = chars 0 to 7  high = length in the top byte, then chars 8 to 14
 * other String of up to 7 chars:     low = chars 0 to 3  high = WIDE + length in the top byte, then chars 4 to 6
 * any other key:                     low = 0             high = OBJECT
 * </pre>
 */
final class PackedKey {
    static final int MAX_CHARS = 15;
    static final int MAX_WIDE_CHARS = 7;
    static final int WIDE = 32;
    static final int TAG_SHIFT = 56;
    static final long LONG = 16L << TAG_SHIFT;
    static final long INT = 17L << TAG_SHIFT;
    static final long OBJECT = 18L << TAG_SHIFT;

    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private PackedKey() {}

    /** A hash whose top bits depend on all bits of both words. Keys that count upwards hardly collide. */
    static int hash(long low, long high) {
        long mixed = low + high * 0xBF58476D1CE4E5B9L;
        return (int) (((mixed + (mixed >>> 32) * 0x2545F491L) * GOLDEN_RATIO) >>> 32);
    }

    @SuppressWarnings("deprecation") // The shortest way from Latin-1 bytes to a string.
    static Object unpack(long low, long high) {
        if (high == LONG) {
            return low;
        } else if (high == INT) {
            return (int) low;
        }
        int tag = (int) (high >>> TAG_SHIFT);
        if (tag >= WIDE) {
            char[] wide = new char[tag - WIDE];
            for (int i = 0; i < wide.length; i++) {
                wide[i] = (char) ((i < 4 ? low : high) >>> (Character.SIZE * (i % 4)));
            }
            return new String(wide);
        }
        byte[] chars = new byte[tag];
        for (int i = 0; i < chars.length; i++) {
            chars[i] = (byte) ((i < Long.BYTES ? low : high) >>> (Byte.SIZE * (i % Long.BYTES)));
        }
        return new String(chars, 0, 0, chars.length);
    }
}
