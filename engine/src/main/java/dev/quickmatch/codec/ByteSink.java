package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A growing byte array that shapes write to. Numbers are little-endian. For a {@link SegmentedRecord} the array is
 * handed over whenever it is full, but never in the middle of one claim, so a reader takes what the writer claimed.
 */
final class ByteSink {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    /** Arrays are claimed in slices of this size, so that a segment can end within one. */
    static final int SLICE_BYTES = 32 * 1024;

    static final int UNNUMBERED = 0xFF;
    static final int LONGEST_NAME = 64;

    private static final int BYTES_PER_NAME = 128;
    private static final int MAX_BYTES = Integer.MAX_VALUE - 1024;

    /** From this size on, a spare copy matters more than the time that growing takes. */
    private static final int HUGE_BYTES = 8 << 20;

    /** Room for the small fields that follow a huge one. */
    private static final int HUGE_SLACK_BYTES = 64 * 1024;

    final RecordEncoder encoder;
    final SeenReferences seenReferences;
    byte[] bytes = new byte[64];
    int position;

    /** The open chunk's shared texts, with their numbers. */
    private final Map<String, Integer> sharedTexts = new LinkedHashMap<>();

    /** The classes that {@link #putClass} has named. */
    final List<Class<?>> classes = new ArrayList<>(0);

    private @Nullable Consumer<byte[]> segments;
    private int segmentBytes;
    private int mostNames = UNNUMBERED;

    ByteSink(RecordEncoder encoder) {
        this.encoder = encoder;
        this.seenReferences = encoder.seenReferences;
    }

    /** Each segment begins with the byte of a chunk that is not compressed. */
    void segmentInto(Consumer<byte[]> consumer, int bytesEach) {
        segments = consumer;
        segmentBytes = bytesEach;
        putByte(ChunkCompressor.PLAIN);
    }

    /** A wide shuffle has thousands of small sinks, whose names must not take many times their bytes. */
    void limitNamesTo(int bytes) {
        mostNames = Math.min(UNNUMBERED, bytes / BYTES_PER_NAME);
    }

    boolean isSegmented() {
        return segments != null;
    }

    /** Hands over what was written since the last segment. */
    void endSegment() {
        requireNonNull(segments).accept(Arrays.copyOf(bytes, position));
        bytes = bytes.length > segmentBytes ? Arrays.copyOf(bytes, segmentBytes) : bytes;
        position = 1;
    }

    /** Makes room for so many bytes, moves past them, and returns where they start. It may replace {@link #bytes}. */
    int claim(long count) {
        if (count > bytes.length - position) {
            makeRoom(count);
        }
        int start = position;
        position = start + (int) count;
        return start;
    }

    /** Says that so many bytes will be claimed in slices, so that the array grows only once for them. */
    void expect(long count) {
        if (count > bytes.length - position && segments == null) {
            grow(position + count);
        }
    }

    private void makeRoom(long count) {
        if (segments != null && position > 1 && position + count > segmentBytes) {
            endSegment();
        }
        if (count > bytes.length - position) {
            grow(position + count);
        }
    }

    private void grow(long needed) {
        if (needed > MAX_BYTES) {
            throw new IllegalArgumentException(
                    "One record takes more than 2 GiB when serialised. Split it into several.");
        }
        long wanted = needed < HUGE_BYTES
                ? Math.max(needed, 2L * bytes.length)
                : Math.max(needed + HUGE_SLACK_BYTES, bytes.length + bytes.length / 4L);
        long most = segments == null ? MAX_BYTES : Math.max(needed, segmentBytes);
        bytes = Arrays.copyOf(bytes, (int) Math.min(most, wanted));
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
        expect(length);
        for (int from = 0, count; from < length; from += count) {
            count = segments == null ? length : Math.min(SLICE_BYTES, length - from);
            int at = claim(count);
            System.arraycopy(source, from, bytes, at, count);
        }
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

    /** A byte with the text's number in the chunk, while numbers last, or else {@link #UNNUMBERED} and the string. */
    void putName(String text) {
        Integer number = sharedTexts.get(text);
        if (number == null && sharedTexts.size() < mostNames && text.length() <= LONGEST_NAME) {
            number = sharedTexts.size();
            sharedTexts.put(text, number);
        }
        if (number != null && number < UNNUMBERED) {
            putByte(number);
        } else {
            putByte(UNNUMBERED);
            putString(text);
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
            putTextsOf(this);
            putInt(start);
            sharedTexts.clear();
        }
        return Arrays.copyOf(bytes, position);
    }

    /** The shared texts that a sink has numbered. */
    void putTextsOf(ByteSink sink) {
        putCount(sink.sharedTexts.size());
        sink.sharedTexts.keySet().forEach(this::putString);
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
