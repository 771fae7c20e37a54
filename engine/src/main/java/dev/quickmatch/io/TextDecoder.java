package dev.quickmatch.io;

import dev.quickmatch.config.FileKeys;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/** Makes strings of one file's bytes. What cannot be decoded becomes U+FFFD, and draws one warning. */
final class TextDecoder {
    private static final char REPLACEMENT = '\uFFFD';
    private static final int PART_CHARS = 64 * 1024;

    private final Charset charset;
    private final TextEncoding encoding;
    private final String file;
    private final Consumer<String> warnOnce;
    private boolean warned;

    TextDecoder(TextEncoding encoding, String file, Consumer<String> warnOnce) {
        this.charset = encoding.charset();
        this.encoding = encoding;
        this.file = file;
        this.warnOnce = warnOnce;
    }

    String decode(byte[] bytes, int offset, int length) {
        String text = new String(bytes, offset, length, charset);
        // The replacement character may also be in the file, properly encoded.
        if (!warned && text.indexOf(REPLACEMENT) >= 0) {
            try {
                charset.newDecoder().decode(ByteBuffer.wrap(bytes, offset, length));
            } catch (CharacterCodingException e) {
                warn();
            }
        }
        return text;
    }

    /**
     * Empties the queue as it goes, so that a huge text needs at most twice its string's memory. A character may lie
     * across two pieces.
     */
    String decode(Queue<byte[]> pieces) {
        CharsetDecoder decoder = charset.newDecoder();
        List<String> parts = new ArrayList<>();
        CharBuffer out = CharBuffer.allocate(PART_CHARS);
        ByteBuffer in = ByteBuffer.allocate(0);
        while (!pieces.isEmpty()) {
            byte[] piece = pieces.remove();
            in = ByteBuffer.allocate(in.remaining() + piece.length)
                    .put(in)
                    .put(piece)
                    .flip();
            CoderResult result;
            do {
                result = decoder.decode(in, out, pieces.isEmpty());
                if (result.isOverflow() || !out.hasRemaining()) {
                    parts.add(take(out));
                }
                if (result.isError()) {
                    warn();
                    out.put(REPLACEMENT);
                    in.position(in.position() + result.length());
                }
            } while (!result.isUnderflow());
        }
        parts.add(take(out));
        decoder.flush(out);
        parts.add(take(out));
        return String.join("", parts);
    }

    private static String take(CharBuffer out) {
        String part = out.flip().toString();
        out.clear();
        return part;
    }

    /** Every split says the same, so that the driver logs it once. */
    private void warn() {
        if (!warned) {
            warned = true;
            warnOnce.accept(file + " is not " + charset + " throughout: some bytes are read as U+FFFD. "
                    + (encoding.markBytes() > 0
                            ? "Its byte-order mark overrides " + FileKeys.CHARSET.key() + ", so mend the file."
                            : "Set " + FileKeys.CHARSET.key() + " to its charset, such as windows-1252."));
        }
    }
}
