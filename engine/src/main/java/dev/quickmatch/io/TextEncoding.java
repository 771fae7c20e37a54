package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.UsageException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * How one file's text is encoded.
 *
 * @param markBytes the length of its byte-order mark, or 0
 */
record TextEncoding(Charset charset, int markBytes) {
    /** How much of a file's beginning {@link #detect} wants. */
    static final int HEAD_BYTES = 1024;

    /** The mark of UTF-32LE begins with that of UTF-16LE, so it comes first. */
    private static final List<Charset> WIDE =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private static final int LEAST_TELLING_CHARS = 4;

    /**
     * A mark decides, and else the setting. With neither, the file is UTF-8, unless its NUL bytes betray UTF-16 or
     * UTF-32, which would pass for valid UTF-8.
     *
     * @param expectsNul whether NUL bytes have another explanation
     */
    static TextEncoding detect(
            byte[] head, String file, TextOptions options, boolean expectsNul, Consumer<String> warnOnce) {
        for (Charset charset : WIDE) {
            if (hasMark(head, charset)) {
                return marked(charset);
            }
        }
        if (hasMark(head, UTF_8)) {
            return marked(UTF_8);
        } else if (options.charset() != null) {
            return new TextEncoding(Charset.forName(options.charset()), 0);
        } else if (!expectsNul && holdsNul(head)) {
            String remedy =
                    " Set " + FileKeys.CHARSET.key() + " to its charset, or to UTF-8 if the NUL bytes are meant.";
            for (Charset charset : WIDE) {
                if (isMostlyLatin(new String(head, charset))) {
                    throw new UsageException(file + " seems to be " + charset + " without a byte-order mark." + remedy);
                }
            }
            warnOnce.accept(file + " is read as UTF-8, but holds NUL bytes, as UTF-16 and binary files do." + remedy);
        }
        return new TextEncoding(UTF_8, 0);
    }

    private static TextEncoding marked(Charset charset) {
        return new TextEncoding(charset, markOf(charset).length);
    }

    private static byte[] markOf(Charset charset) {
        return "\uFEFF".getBytes(charset);
    }

    private static boolean hasMark(byte[] head, Charset charset) {
        byte[] mark = markOf(charset);
        return head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length);
    }

    private static boolean holdsNul(byte[] head) {
        for (byte b : head) {
            if (b == 0) {
                return true;
            }
        }
        return false;
    }

    private static boolean isMostlyLatin(String text) {
        long latin = text.chars().filter(c -> c > 0 && c <= 0xFF).count();
        return latin >= LEAST_TELLING_CHARS && 4 * latin >= 3L * text.length();
    }

    /** Characters begin at multiples of this: 1, 2 or 4. */
    int unitBytes() {
        return "\n".getBytes(charset).length;
    }

    /** Whether text whose bytes are all below 128 is ASCII. */
    boolean extendsAscii() {
        if (charset.equals(UTF_8)) {
            return true;
        }
        byte[] ascii = new byte[128];
        IntStream.range(0, ascii.length).forEach(i -> ascii[i] = (byte) i);
        return new String(ascii, charset).equals(new String(ascii, US_ASCII));
    }

    /** Whether the text's bytes, found at a multiple of {@link #unitBytes}, are never parts of other characters. */
    boolean isUnmistakable(String text) {
        return charset.equals(UTF_8)
                || WIDE.contains(charset)
                || charset.newEncoder().maxBytesPerChar() == 1
                || text.chars().allMatch(c -> c <= ' ');
    }
}
