package dev.quickmatch.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A growing byte array that shapes write to. Numbers are little-endian. */
final class ByteSink {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int MAX_BYTES = Integer.MAX_VALUE - 1024;

    /** From this size on, a spare copy matters more than the time that growing takes. */
    private static final int HUGE_BYTES = 8 << 20;

    /** Room for the small fields that follow a huge one. */
    private static final int HUGE_SLACK_BYTES = 64 * 1024;

    final RecordEncoder encoder;
    final Sightings sightings;
    byte[] bytes = new byte[64];
    int position;

    /** The open chunk's shared texts, with their numbers. */
    private final Map<String, Integer> sharedTexts = new LinkedHashMap<>();

    /** Those that {@link #putClass} has named. */
    final List<Class<?>> classes = new ArrayList<>(0);

    ByteSink(RecordEncoder encoder) {
        this.encoder = encoder;
        this.sightings = encoder.sightings;
    }

    /** Makes room for so many bytes, moves past them, and returns where they start. It may replace {@link #bytes}. */
    int claim(long count) {
        int start = position;
        if (count > bytes.length - start) {
            grow(start + count);
        }
        position = start + (int) count;
        return start;
    }

    private void grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new IllegalArgumentException(
                    "One record takes more than 2 GiB when serialised. Split it into several.");
        }
        long wanted = needed < HUGE_BYTES
                ? Math.max(needed, 2L * bytes.length)
                : Math.max(needed + HUGE_SLACK_BYTES, bytes.length + bytes.length / 4L);
        bytes = Arrays.copyOf(bytes, (int) Math.min(MAX_BYTES, wanted));
    }

    void putByte(int value) {
        int at = claim(1);
        bytes[at] = (byte) value;
    }

    void putInt(int value) {
        setInt(claim(Integer.BYTES), value);
    }

    void setInt(int at, int value) {
        INTS.set(bytes, at, value);
    }

    void putLong(long value) {
        int at = claim(Long.BYTES);
        LONGS.set(bytes, at, value);
    }

    /** An unsigned number: one byte if it is under 255, else 255 and four bytes. */
    void putCount(int count) {
        if (count >= 0 && count < 0xFF) {
            putByte(count);
        } else {
            putByte(0xFF);
            putInt(count);
        }
    }

    void putBytes(byte[] source, int length) {
        int at = claim(length);
        System.arraycopy(source, 0, bytes, at, length);
    }

    /** A view of the next {@code count} bytes, for the caller to fill. */
    ByteBuffer view(long count) {
        int at = claim(count);
        return ByteBuffer.wrap(bytes, at, (int) count).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Twice the length, plus one if the chars take two bytes each; then the chars. Any char survives. */
    @SuppressWarnings("deprecation") // This getBytes copies low bytes without allocating, which is exact for Latin-1.
    void putString(String text) {
        int length = text.length();
        if (isLatin1(text)) {
            putCount(length << 1);
            int at = claim(length);
            text.getBytes(0, length, bytes, at);
        } else {
            putCount(length << 1 | 1);
            int at = claim(2L * length);
            for (int i = 0; i < length; i++) {
                char c = text.charAt(i);
                bytes[at + 2 * i] = (byte) c;
                bytes[at + 2 * i + 1] = (byte) (c >> 8);
            }
        }
    }

    void putClass(Class<?> type) {
        putString(type.getName());
        classes.add(type);
    }

    int numberOf(SharedText shared) {
        return sharedTexts.computeIfAbsent(shared.text(), text -> sharedTexts.size());
    }

    /** What was written, and then the texts that it refers to. A huge array is given away, not copied. */
    byte[] endChunk() {
        if (position >= HUGE_BYTES && bytes.length - position <= HUGE_SLACK_BYTES && sharedTexts.isEmpty()) {
            byte[] chunk = bytes;
            bytes = new byte[0];
            return chunk;
        }
        if (!sharedTexts.isEmpty()) {
            int start = position;
            putCount(sharedTexts.size());
            sharedTexts.keySet().forEach(this::putString);
            putInt(start);
            sharedTexts.clear();
        }
        return Arrays.copyOf(bytes, position);
    }

    private static boolean isLatin1(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 0xFF) {
                return false;
            }
        }
        return true;
    }
}
