package dev.quickmatch.codec;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An array of numbers or of strings: its length, then its elements. */
final class ArrayShape extends Shape {
    private static final int SLICE_ELEMENTS = ByteSink.SLICE_BYTES / Long.BYTES;

    private static final List<ArrayShape> ALL = Stream.of(
                    byte[].class, double[].class, long[].class, int[].class, float[].class, String[].class)
            .map(ArrayShape::new)
            .toList();

    private final Class<?> type;

    /** The bytes of one element, if it is a number wider than a byte. */
    private final int width;

    private ArrayShape(Class<?> type) {
        this.type = type;
        this.width = type == long[].class || type == double[].class ? Long.BYTES : Integer.BYTES;
    }

    static @Nullable ArrayShape of(Class<?> type) {
        for (ArrayShape shape : ALL) {
            if (shape.type == type) {
                return shape;
            }
        }
        return null;
    }

    static ArrayShape parse(ByteSource in) {
        return ALL.get(in.getByte());
    }

    @Override
    boolean write(@Nullable Object value, ByteSink out) {
        if (value == null || value.getClass() != type || !out.seenReferences.isFirst(value)) {
            return false;
        }
        int length = Array.getLength(value);
        out.putCount(length);
        if (value instanceof byte[] bytes) {
            out.putBytes(bytes, length);
            return true;
        } else if (value instanceof String[] texts) {
            return writeTexts(texts, out);
        }
        out.expect((long) length * width);
        for (int from = 0, count; from < length; from += count) {
            count = Math.min(length - from, SLICE_ELEMENTS);
            ByteBuffer slice = out.view((long) count * width);
            if (value instanceof double[] doubles) {
                slice.asDoubleBuffer().put(doubles, from, count);
            } else if (value instanceof long[] longs) {
                slice.asLongBuffer().put(longs, from, count);
            } else if (value instanceof int[] ints) {
                slice.asIntBuffer().put(ints, from, count);
            } else {
                slice.asFloatBuffer().put((float[]) value, from, count);
            }
        }
        return true;
    }

    private static boolean writeTexts(@Nullable String[] texts, ByteSink out) {
        out.seenReferences.noteElements(texts.length);
        for (String text : texts) {
            out.putByte(text == null ? 0 : 1);
            if (text != null) {
                if (!out.seenReferences.mayCopy(text)) {
                    return false;
                }
                out.putString(text);
            }
        }
        return true;
    }

    @Override
    Object read(ByteSource in) {
        int length = in.getCount();
        if (type == byte[].class) {
            return in.getBytes(length);
        } else if (type == String[].class) {
            return readTexts(length, in);
        }
        Object numbers = type == double[].class
                ? new double[length]
                : type == long[].class ? new long[length] : type == int[].class ? new int[length] : new float[length];
        for (int from = 0, count; from < length; from += count) {
            count = Math.min(length - from, SLICE_ELEMENTS);
            ByteBuffer slice = in.view(count * width);
            if (numbers instanceof double[] doubles) {
                slice.asDoubleBuffer().get(doubles, from, count);
            } else if (numbers instanceof long[] longs) {
                slice.asLongBuffer().get(longs, from, count);
            } else if (numbers instanceof int[] ints) {
                slice.asIntBuffer().get(ints, from, count);
            } else {
                slice.asFloatBuffer().get((float[]) numbers, from, count);
            }
        }
        return numbers;
    }

    private static Object readTexts(int length, ByteSource in) {
        @Nullable String[] texts = new String[length];
        for (int i = 0; i < length; i++) {
            texts[i] = in.getByte() == 0 ? null : in.getString();
        }
        return texts;
    }

    @Override
    void describe(ByteSink out) {
        Kind.ARRAY.writeTo(out);
        out.putByte(ALL.indexOf(this));
    }

    @Override
    boolean isFor(Object value) {
        return value.getClass() == type;
    }

    @Override
    int identities() {
        return 1;
    }
}
