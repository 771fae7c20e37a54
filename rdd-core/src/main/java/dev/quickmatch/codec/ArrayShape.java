package dev.quickmatch.codec;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An array of numbers or of strings: its length, then its elements. */
final class ArrayShape extends Shape {
    private static final List<ArrayShape> ALL = Stream.of(
                    byte[].class, double[].class, long[].class, int[].class, float[].class, String[].class)
            .map(ArrayShape::new)
            .toList();

    private final Class<?> type;

    private ArrayShape(Class<?> type) {
        this.type = type;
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
        if (value == null || value.getClass() != type || !out.sightings.isFirst(value)) {
            return false;
        }
        long length = Array.getLength(value);

        out.putCount((int) length);
        if (value instanceof byte[] bytes) {
            out.putBytes(bytes, bytes.length);
        } else if (value instanceof double[] doubles) {
            out.view(length * Double.BYTES).asDoubleBuffer().put(doubles);
        } else if (value instanceof long[] longs) {
            out.view(length * Long.BYTES).asLongBuffer().put(longs);
        } else if (value instanceof int[] ints) {
            out.view(length * Integer.BYTES).asIntBuffer().put(ints);
        } else if (value instanceof float[] floats) {
            out.view(length * Float.BYTES).asFloatBuffer().put(floats);
        } else {
            return writeTexts((String[]) value, out);
        }
        return true;
    }

    private static boolean writeTexts(@Nullable String[] texts, ByteSink out) {
        out.sightings.noteElements(texts.length);
        for (String text : texts) {
            out.putByte(text == null ? 0 : 1);
            if (text != null) {
                if (!out.sightings.mayCopy(text)) {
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
            int at = in.take(length);
            return Arrays.copyOfRange(in.bytes, at, at + length);
        } else if (type == double[].class) {
            double[] doubles = new double[length];
            in.view(length * Double.BYTES).asDoubleBuffer().get(doubles);
            return doubles;
        } else if (type == long[].class) {
            long[] longs = new long[length];
            in.view(length * Long.BYTES).asLongBuffer().get(longs);
            return longs;
        } else if (type == int[].class) {
            int[] ints = new int[length];
            in.view(length * Integer.BYTES).asIntBuffer().get(ints);
            return ints;
        } else if (type == float[].class) {
            float[] floats = new float[length];
            in.view(length * Float.BYTES).asFloatBuffer().get(floats);
            return floats;
        }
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
    Shape widenTo(Object value, Shapes shapes) {
        return value.getClass() == type ? this : AnyShape.INSTANCE;
    }

    @Override
    int identities() {
        return 1;
    }
}
