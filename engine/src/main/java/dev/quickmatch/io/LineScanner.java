package dev.quickmatch.io;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Values;
import java.io.Closeable;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The lines that a {@link TextRange} owns. In charsets that extend ASCII it looks for line ends eight bytes at a time.
 * It copies each line once, from its buffer into the string, unless the line is longer than the buffer.
 */
final class LineScanner implements Iterator<@Nullable Object> {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long LOW_BITS = 0x0101010101010101L;
    private static final long HIGH_BITS = 0x8080808080808080L;
    private static final int BUFFER_BYTES = 128 * 1024;

    /** Enough for most lines that cross a split's end. */
    private static final int OVERHANG_BYTES = 256;

    /**
     * What is the same for all splits of a file.
     *
     * @param maxLineBytes a longer line is refused
     * @param skippedBytes a line of at least so many bytes, with its delimiter, is left out
     */
    record Text(
            String file,
            int markBytes,
            Delimiter delimiter,
            TextDecoder decoder,
            long maxLineBytes,
            boolean inBlocks,
            int skippedBytes) {}

    private final Text text;
    private final TextRange range;
    private final Closeable file;
    private final Runnable killCheck;
    private final boolean byWords;
    private final int lookahead;

    /** The first line belongs to the first split even if the byte-order mark is longer than that split. */
    private final int firstLineOffset;

    /** The byte at {@link #limit} is always LF, and a word can be read there, so the scan needs no bound. */
    private byte[] buffer;

    private long bufferOffset;
    private long lastOwnedOffset;
    private int position;
    private int limit;
    private boolean exhausted;

    /** Why nothing can be read beyond {@link #limit}. The lines before it are given first. */
    private @Nullable IOException failure;

    /** Whether the bytes that the last scan passed, and perhaps a few after them, were all ASCII. */
    private boolean ascii;

    /** Closes {@code file} after the last line. */
    static Iterator<@Nullable Object> open(Text text, TextRange range, OpenSplit file, TaskIo task) {
        LineScanner lines = new LineScanner(text, range, file, task.killCheck());
        if (text.skippedBytes() < Integer.MAX_VALUE) {
            return file.records(lines::nextShortLine);
        }
        return text.inBlocks() && lines.byWords ? file.records(lines::nextBlock) : lines;
    }

    private LineScanner(Text text, TextRange range, Closeable file, Runnable killCheck) {
        this.text = text;
        this.range = range;
        this.file = file;
        this.killCheck = killCheck;
        byWords = text.delimiter().isAsciiLineEnd();
        lookahead = text.delimiter().longest();
        firstLineOffset = range.start() == 0 ? text.markBytes() : -1;
        bufferOffset = range.origin();
        buffer = newBuffer(Math.max(0, range.end() - range.origin()));
        fill();
        if (range.start() == 0) {
            position = text.markBytes();
        } else {
            skipOthersLines();
        }
    }

    @Override
    public boolean hasNext() {
        return (position < limit && bufferOffset + position <= lastOwnedOffset) || hasNextAtAnEdge();
    }

    private boolean hasNextAtAnEdge() {
        if (position == limit && isOwned()) {
            fill();
        }
        if (position < limit && isOwned()) {
            return true;
        }
        try {
            file.close();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
        return false;
    }

    private boolean isOwned() {
        long offset = bufferOffset + position;
        return offset <= lastOwnedOffset || offset == firstLineOffset;
    }

    @Override
    public Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        int lineEnd = scan();
        return isCertain(lineEnd) ? take(lineEnd) : nextAcrossFills();
    }

    private Optional<Object> nextShortLine() {
        while (hasNext()) {
            long lineOffset = bufferOffset + position;
            Object line = next();
            if (bufferOffset + position - lineOffset < text.skippedBytes()) {
                return Optional.of(line);
            }
        }
        return Optional.empty();
    }

    /** The next lines in the buffer that are ASCII and end in LF, or else the next line. */
    private Optional<Object> nextBlock() {
        if (!hasNext()) {
            return Optional.empty();
        } else if (!isCertain(scan())) {
            fill();
        }
        int start = position;
        int lines = 0;
        for (; bufferOffset + position <= lastOwnedOffset; lines++) {
            int lineEnd = scan();
            if (lineEnd == limit || !ascii || buffer[lineEnd] != '\n' || lineEnd - position > text.maxLineBytes()) {
                break;
            }
            position = lineEnd + 1;
        }
        if (lines == 0) {
            return Optional.of(next());
        }
        byte[] block = new byte[position - start];
        block[0] = '\n';
        System.arraycopy(buffer, start, block, 1, block.length - 1);
        return Optional.of(new LineBlock(block, lines));
    }

    @SuppressWarnings("deprecation") // The shortest way from ASCII bytes to a string.
    private String take(int lineEnd) {
        int length = lineEnd - position;
        checkLength(bufferOffset + position, length);
        String line =
                ascii ? new String(buffer, 0, position, length) : text.decoder().decode(buffer, position, length);
        skipDelimiter(lineEnd);
        return line;
    }

    private String nextAcrossFills() {
        long lineOffset = bufferOffset + position;
        fill();
        int lineEnd = scan();
        if (isCertain(lineEnd)) {
            return take(lineEnd);
        }
        try {
            return nextInPieces(lineOffset, lineEnd);
        } catch (OutOfMemoryError e) {
            throw InputFile.tooLarge("The line at " + range.describe(lineOffset) + " of " + text.file(), e);
        }
    }

    private String nextInPieces(long lineOffset, int scanned) {
        Queue<byte[]> pieces = new ArrayDeque<>();
        int lineEnd = scanned;
        while (!isCertain(lineEnd)) {
            int pieceEnd = safeCut();
            checkLength(lineOffset, bufferOffset + pieceEnd - lineOffset);
            if (bufferOffset + pieceEnd - lineOffset < text.skippedBytes()) {
                pieces.add(Arrays.copyOfRange(buffer, position, pieceEnd));
            }
            position = pieceEnd;
            fill();
            lineEnd = scan();
        }
        checkLength(lineOffset, bufferOffset + lineEnd - lineOffset);
        pieces.add(Arrays.copyOfRange(buffer, position, lineEnd));
        skipDelimiter(lineEnd);
        return bufferOffset + position - lineOffset < text.skippedBytes()
                ? text.decoder().decode(pieces)
                : "";
    }

    /** Keeps none of them, and gives up at the split's end, however long the line goes on. */
    private void skipOthersLines() {
        long firstOwnedOffset = range.start() + text.delimiter().shortest();
        while (isOwned()) {
            int lineEnd = scan();
            if (!isCertain(lineEnd)) {
                position = safeCut();
                fill();
            } else {
                skipDelimiter(lineEnd);
                if (lineEnd == limit || bufferOffset + position >= firstOwnedOffset) {
                    return;
                }
            }
        }
    }

    private void checkLength(long lineOffset, long length) {
        if (length > text.maxLineBytes() && text.skippedBytes() > text.maxLineBytes()) {
            throw new UsageException("The line at " + range.describe(lineOffset) + " of " + text.file()
                    + " is longer than " + Values.formatBytes(text.maxLineBytes()) + ". If it is a text file, raise "
                    + FileKeys.MAX_LINE_BYTES.key() + ", and the memory with it.");
        }
    }

    /** Whether more of the file could neither move nor lengthen the delimiter that the scan found. */
    private boolean isCertain(int lineEnd) {
        return lineEnd + lookahead <= limit || exhausted || (failure != null && lineEnd < limit);
    }

    /** After a scan that was not certain: the start of a character, before which no delimiter begins. */
    private int safeCut() {
        int bytes = Math.max(0, limit - lookahead - position);
        return position + bytes - bytes % text.delimiter().unitBytes();
    }

    /** Where the next delimiter begins, or else {@link #limit}. */
    private int scan() {
        byte[] bytes = buffer;
        if (!byWords) {
            return text.delimiter().find(bytes, position, limit);
        }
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

    private void skipDelimiter(int lineEnd) {
        if (byWords) {
            boolean crlf = buffer[lineEnd] == '\r' && buffer[lineEnd + 1] == '\n';
            position = Math.min(limit, lineEnd + (crlf ? 2 : 1));
        } else {
            position = lineEnd + text.delimiter().lengthAt(buffer, lineEnd, limit);
        }
    }

    /** Keeps the unread bytes and reads more behind them. */
    private void fill() {
        killCheck.run();
        if (failure != null) {
            throw Sneaky.rethrow(failure);
        } else if (exhausted) {
            return;
        }
        int kept = limit - position;
        // A small split starts with a small buffer.
        byte[] target = limit > 0 && buffer.length < BUFFER_BYTES ? newBuffer(BUFFER_BYTES) : buffer;
        System.arraycopy(buffer, position, target, 0, kept);
        buffer = target;
        bufferOffset += position;
        position = 0;
        limit = kept;
        try {
            for (int full = buffer.length - Long.BYTES; limit < full && !exhausted; ) {
                int read = range.read(buffer, limit, full - limit);
                exhausted = read < 0;
                limit += Math.max(0, read);
            }
        } catch (IOException e) {
            failure = InputFile.unreadable(text.file(), e);
            if (limit == 0) {
                throw Sneaky.rethrow(failure);
            }
        }
        buffer[limit] = '\n';
        long end = range.end();
        lastOwnedOffset = end == Long.MAX_VALUE ? end : end + text.delimiter().shortest() - 1;
    }

    private byte[] newBuffer(long wantedBytes) {
        return new byte[(int) Math.min(BUFFER_BYTES, wantedBytes) + OVERHANG_BYTES + 2 * lookahead + Long.BYTES];
    }
}
