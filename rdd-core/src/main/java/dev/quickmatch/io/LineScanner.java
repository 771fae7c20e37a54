package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The UTF-8 lines of a {@link Split.FileRange}, ended by LF, CR or CRLF. It looks for line ends eight bytes at a time, and
 * copies each line once, from its buffer into the string.
 */
final class LineScanner implements Iterator<@Nullable Object> {
    private static final Logger LOG = LoggerFactory.getLogger(LineScanner.class);
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final int BUFFER_BYTES = 128 * 1024;
    private static final int MAX_LINE_BYTES = 1 << 30;

    private final InputStream in;
    private final String name;
    private final long end;
    private final Runnable checkpoint;

    /** The first line belongs to the first split even if the byte-order mark is longer than that split. */
    private final int firstLineOffset;

    /** The byte at {@link #limit} is always LF, and a word can be read there, so the scan needs no bound. */
    private byte[] buffer;

    private long bufferOffset;
    private int position;
    private int limit;
    private boolean exhausted;
    private boolean malformed;

    /** Whether the bytes that the last scan passed, and perhaps a few after them, were all ASCII. */
    private boolean ascii;

    /** {@code in} stands at {@code start}. */
    LineScanner(InputStream in, String name, long start, long end, Runnable checkpoint) {
        this.in = in;
        this.name = name;
        this.end = end;
        this.checkpoint = checkpoint;
        this.bufferOffset = start;
        this.buffer = new byte[(int) Math.min(BUFFER_BYTES - 256, end - start) + 256 + Long.BYTES];
        fill();
        if (start > 0) {
            skipLineEnd(findLineEnd());
        } else if (startsWith(0xEF, 0xBB, 0xBF)) {
            position = 3;
        } else if (startsWith(0xFF, 0xFE) || startsWith(0xFE, 0xFF)) {
            throw new UsageException(
                    name + " is UTF-16, which textFile does not support. Convert it to UTF-8, for example with iconv.");
        }
        this.firstLineOffset = start == 0 ? position : -1;
    }

    @Override
    public boolean hasNext() {
        long offset = bufferOffset + position;
        return (offset <= end || offset == firstLineOffset) && (position < limit || fill());
    }

    @Override
    @SuppressWarnings("deprecation") // The shortest way from ASCII bytes to a string.
    public Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        int lineEnd = findLineEnd();
        int length = lineEnd - position;
        String line = ascii ? new String(buffer, 0, position, length) : decode(length);
        skipLineEnd(lineEnd);
        return line;
    }

    private String decode(int length) {
        String line = new String(buffer, position, length, UTF_8);
        // The replacement character may also be in the file, properly encoded.
        if (!malformed && line.indexOf('\uFFFD') >= 0) {
            byte[] again = line.getBytes(UTF_8);
            malformed = !Arrays.equals(again, 0, again.length, buffer, position, position + length);
            if (malformed) {
                LOG.warn(
                        "{} is not UTF-8 in the line at byte {}. Such bytes are read as U+FFFD; convert the file, for example with iconv.",
                        name,
                        bufferOffset + position);
            }
        }
        return line;
    }

    /** The index of the line's end. The byte after it is in the buffer too, unless the file ends first. */
    private int findLineEnd() {
        int found = scan();
        while (found + 1 >= limit && !exhausted) {
            fill();
            found = scan();
        }
        return found;
    }

    private int scan() {
        byte[] bytes = buffer;
        long seen = 0;
        for (int at = position; ; at += Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            seen |= word;
            long lf = word ^ ('\n' * LOW_BITS);
            long cr = word ^ ('\r' * LOW_BITS);
            // The lowest set bit marks the first zero byte of either.
            long ends = ((lf - LOW_BITS) | (cr - LOW_BITS)) & ~word & HIGH_BITS;
            if (ends != 0) {
                ascii = (seen & HIGH_BITS) == 0;
                return at + (Long.numberOfTrailingZeros(ends) >>> 3);
            }
        }
    }

    private void skipLineEnd(int lineEnd) {
        boolean crlf = buffer[lineEnd] == '\r' && buffer[lineEnd + 1] == '\n';
        position = Math.min(limit, lineEnd + (crlf ? 2 : 1));
    }

    /** Keeps the unread bytes and reads more behind them. Returns whether there are any now. */
    private boolean fill() {
        checkpoint.run();
        int kept = limit - position;
        byte[] target = buffer;
        if (kept > (buffer.length - Long.BYTES) / 2) {
            if (kept > MAX_LINE_BYTES) {
                throw new UsageException("The line at byte " + (bufferOffset + position) + " of " + name
                        + " is longer than 1 GiB. Is it a text file?");
            }
            target = new byte[(int) Math.min(2L * buffer.length, MAX_LINE_BYTES + (long) BUFFER_BYTES)];
        }
        System.arraycopy(buffer, position, target, 0, kept);
        buffer = target;
        bufferOffset += position;
        position = 0;
        int room = buffer.length - Long.BYTES - kept;
        try {
            int read = exhausted ? 0 : in.readNBytes(buffer, kept, room);
            exhausted = read < room;
            limit = kept + read;
        } catch (IOException e) {
            throw Sneaky.rethrow(new IOException("Cannot read " + name + ": " + e.getMessage(), e));
        }
        buffer[limit] = '\n';
        return limit > 0;
    }

    private boolean startsWith(int... mark) {
        return limit >= mark.length && IntStream.range(0, mark.length).allMatch(i -> (buffer[i] & 0xFF) == mark[i]);
    }
}
