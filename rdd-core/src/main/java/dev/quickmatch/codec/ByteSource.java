package dev.quickmatch.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link ByteSink} wrote. */
final class ByteSource {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

    final Codecs codecs;
    final byte[] bytes;
    int position;

    /** Those that {@link #getClassByName} has found. */
    final List<Class<?>> classes = new ArrayList<>(0);

    private String @Nullable [] sharedTexts;

    ByteSource(Codecs codecs, byte[] bytes) {
        this.codecs = codecs;
        this.bytes = bytes;
    }

    /** Moves past so many bytes, and returns where they start. */
    int take(int count) {
        int start = position;
        position = start + count;
        return start;
    }

    int getByte() {
        return bytes[position++] & 0xFF;
    }

    int getInt() {
        return (int) INTS.get(bytes, take(Integer.BYTES));
    }

    long getLong() {
        return (long) LONGS.get(bytes, take(Long.BYTES));
    }

    int getCount() {
        int count = getByte();
        return count < 0xFF ? count : getInt();
    }

    ByteBuffer view(int count) {
        return ByteBuffer.wrap(bytes, take(count), count).order(ByteOrder.LITTLE_ENDIAN);
    }

    @SuppressWarnings("deprecation") // The shortest way from Latin-1 bytes to a string.
    String getString() {
        int header = getCount();
        int length = header >>> 1;
        if ((header & 1) == 0) {
            return new String(bytes, 0, take(length), length);
        }
        int at = take(2 * length);
        char[] chars = new char[length];
        for (int i = 0; i < length; i++) {
            chars[i] = (char) ((bytes[at + 2 * i] & 0xFF) | bytes[at + 2 * i + 1] << 8);
        }
        return new String(chars);
    }

    String sharedText(int number) {
        if (sharedTexts == null) {
            ByteSource end = new ByteSource(codecs, bytes);
            end.position = (int) INTS.get(bytes, bytes.length - Integer.BYTES);
            sharedTexts = new String[end.getCount()];
            Arrays.setAll(sharedTexts, i -> end.getString());
        }
        return sharedTexts[number];
    }

    Class<?> getClassByName() {
        Class<?> type = codecs.classNamed(getString());
        classes.add(type);
        return type;
    }
}
