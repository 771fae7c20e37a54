package dev.quickmatch.shuffle;

/**
 * Eight bytes from a key's parts, which order as the parts do one after another. Used on one thread.
 *
 * <pre>
 * integer: 0x80 + n, or 0x7F - n if it is negative | its n significant bytes
 * string:  a byte for each char | 0.   A char under 2 is 1, one above 254 is 255, and nothing follows either.
 * </pre>
 *
 * No part's bytes begin another's, so keys that agree up to the end of a word agree in what comes after it, too.
 */
final class KeyBytes {
    /** What a key has after the word. */
    enum Rest {
        NOTHING,
        MORE_BYTES,
        /** Something that bytes cannot order. */
        UNORDERED
    }

    private long word;

    /** The place in the word of the next byte. It is negative while earlier words are passed over. */
    private int at;

    private Rest rest = Rest.NOTHING;

    /** Begins a key, of which the word with this index is wanted. */
    void start(int wordIndex) {
        word = 0;
        at = -Long.BYTES * wordIndex;
        rest = Rest.NOTHING;
    }

    long word() {
        return word;
    }

    Rest rest() {
        return rest;
    }

    /** @param flip -1 to reverse the order, and else 0 */
    void putByte(int value, int flip) {
        if (rest != Rest.NOTHING) {
            return;
        } else if (at == Long.BYTES) {
            rest = Rest.MORE_BYTES;
        } else if (at >= 0) {
            word |= (long) ((value ^ flip) & 0xFF) << (56 - Byte.SIZE * at);
        }
        at++;
    }

    /** The low bytes of a number, as an unsigned one. */
    void putBytes(long bits, int count, int flip) {
        for (int i = count - 1; i >= 0 && rest == Rest.NOTHING; i--) {
            putByte((int) (bits >>> (Byte.SIZE * i)), flip);
        }
    }

    void putInteger(long number, int flip) {
        int count = Long.BYTES - Long.numberOfLeadingZeros(number < 0 ? ~number : number) / Byte.SIZE;
        putByte(number < 0 ? 0x7F - count : 0x80 + count, flip);
        putBytes(number, count, flip);
    }

    void putString(String text, int flip) {
        for (int i = 0; i < text.length() && rest == Rest.NOTHING; i++) {
            int c = Math.max(1, Math.min(0xFF, text.charAt(i)));
            putByte(c, flip);
            if ((c == 1 || c == 0xFF) && rest == Rest.NOTHING) {
                rest = Rest.UNORDERED;
            }
        }
        putByte(0, flip);
    }
}
