package dev.quickmatch.codec;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link ByteSink} wrote. */
final class ByteSource {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    final Codecs codecs;
    byte[] bytes;
    int position;

    /** The classes that {@link #getClassByName} has found. */
    final List<Class<?>> classes = new ArrayList<>(0);

    private String @Nullable [] sharedTexts;

    /** The rest of a {@link SegmentedRecord}. */
    private Iterator<byte[]> segments = Collections.emptyIterator();

    ByteSource(Codecs codecs, byte[] bytes) {
        this.codecs = codecs;
        this.bytes = bytes;
    }

    /** Starts on the first segment, and reads the shared texts with which it begins. */
    ByteSource(Codecs codecs, Iterator<byte[]> segments) {
        this(codecs, new byte[0]);
        this.segments = segments;
        this.sharedTexts = getTexts();
    }

    /** Moves past so many bytes, and returns where they start. It may replace {@link #bytes}. */
    int take(int count) {
        if (count > bytes.length - position) {
            nextSegment();
        }
        int start = position;
        position = start + count;
        return start;
    }

    private void nextSegment() {
        bytes = ChunkCompressor.inflated(segments.next());
        position = 1;
    }

    int getByte() {
        int at = take(1);
        return bytes[at] & 0xFF;
    }

    int getInt() {
        int at = take(Integer.BYTES);
        return (int) INTS.get(bytes, at);
    }

    long getLong() {
        int at = take(Long.BYTES);
        return (long) LONGS.get(bytes, at);
    }

    /** A copy of what {@link ByteSink#putBytes} wrote. */
    byte[] getBytes(int length) {
        if (length <= bytes.length - position) {
            int at = take(length);
            return Arrays.copyOfRange(bytes, at, at + length);
        }
        byte[] copy = new byte[length];
        for (int filled = 0; filled < length; ) {
            filled += getSome(copy, filled, length - filled);
        }
        return copy;
    }

    /**
     * What {@link ByteSink#putBytes} wrote, as a stream, without a copy of the whole. Closing it moves past what was
     * not read.
     */
    InputStream stream(int length) {
        return new InputStream() {
            private int left = length;

            @Override
            public int read() {
                if (left == 0) {
                    return -1;
                }
                left--;
                return getByte();
            }

            @Override
            public int read(byte[] into, int offset, int most) {
                if (most == 0 || left == 0) {
                    return most == 0 ? 0 : -1;
                }
                int count = getSome(into, offset, Math.min(most, left));
                left -= count;
                return count;
            }

            @Override
            public void close() throws IOException {
                skipNBytes(left);
            }
        };
    }

    /** At least one byte, and no more than one segment has. */
    private int getSome(byte[] into, int offset, int most) {
        if (position == bytes.length) {
            nextSegment();
        }
        int count = Math.min(most, bytes.length - position);
        System.arraycopy(bytes, take(count), into, offset, count);
        return count;
    }

    int getCount() {
        int count = getByte();
        return count < 0xFF ? count : getInt();
    }

    ByteBuffer view(int count) {
        int at = take(count);
        return ByteBuffer.wrap(bytes, at, count).order(ByteOrder.LITTLE_ENDIAN);
    }

    @SuppressWarnings("deprecation") // The shortest way from Latin-1 bytes to a string.
    String getString() {
        int header = getCount();
        int length = header >>> 1;
        if ((header & 1) == 0) {
            int at = take(length);
            return new String(bytes, 0, at, length);
        }
        int at = take(2 * length);
        char[] chars = new char[length];
        for (int i = 0; i < length; i++) {
            chars[i] = (char) ((bytes[at + 2 * i] & 0xFF) | bytes[at + 2 * i + 1] << 8);
        }
        return new String(chars);
    }

    String getName() {
        int number = getByte();
        return number == ByteSink.UNNUMBERED ? getString() : sharedText(number);
    }

    String sharedText(int number) {
        if (sharedTexts == null) {
            ByteSource end = new ByteSource(codecs, bytes);
            end.position = (int) INTS.get(bytes, bytes.length - Integer.BYTES);
            sharedTexts = end.getTexts();
        }
        return sharedTexts[number];
    }

    private String[] getTexts() {
        String[] texts = new String[getCount()];
        Arrays.setAll(texts, i -> getString());
        return texts;
    }

    Class<?> getClassByName() {
        Class<?> type = codecs.classNamed(getString());
        classes.add(type);
        return type;
    }
}
