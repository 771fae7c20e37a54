package dev.quickmatch.benchmarks.floor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the benchmark's own text files, whose lines are short and all end with LF. */
public final class Lines {
    private static final int BUFFER_BYTES = 64 << 10;
    private static final long ONES = 0x0101010101010101L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Lines() {}

    /** Passes on the lines of the file's first half (0) or its second (1). */
    public static void ofHalf(Path path, int half, Consumer<String> action) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            file.seek(file.length() / 2);
            file.readLine();
            long middle = file.getFilePointer();
            long position = half == 0 ? 0 : middle;
            long end = half == 0 ? middle : file.length();
            byte[] buffer = new byte[BUFFER_BYTES + Long.BYTES];
            while (position < end) {
                int length = (int) Math.min(BUFFER_BYTES, end - position);
                file.seek(position);
                file.readFully(buffer, 0, length);
                int used = wholeLines(buffer, length, action);
                if (used == 0) {
                    throw new IOException(path + " has a line without an end at byte " + position);
                }
                position += used;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns how many bytes the lines took. */
    private static int wholeLines(byte[] buffer, int length, Consumer<String> action) {
        buffer[length] = '\n';
        int start = 0;
        for (int end = lineEnd(buffer, 0); end < length; end = lineEnd(buffer, start)) {
            action.accept(new String(buffer, start, end - start, UTF_8));
            start = end + 1;
        }
        return start;
    }

    private static int lineEnd(byte[] buffer, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long word = (long) WORDS.get(buffer, i) ^ (ONES * '\n');
            long zeroBytes = (word - ONES) & ~word & (ONES << 7);
            if (zeroBytes != 0) {
                return i + (Long.numberOfTrailingZeros(zeroBytes) >>> 3);
            }
        }
    }
}
