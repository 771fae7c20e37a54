package dev.quickmatch.codec;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The arrays of one class whose elements are references. */
final class ObjectArray implements Container {
    static final int TAG = 1;

    private final Class<?> type;

    ObjectArray(Class<?> type) {
        this.type = type;
    }

    @Override
    public void describe(ByteSink out) {
        out.putByte(TAG);
        out.putClass(type);
    }

    @Override
    public boolean holds(Object value) {
        return value.getClass() == type;
    }

    @Override
    public int sizeOf(Object value) {
        return ((Object[]) value).length;
    }

    @Override
    public Iterator<?> elementsOf(Object value) {
        return Arrays.asList((Object[]) value).iterator();
    }

    @Override
    public Object read(int size, Coder element, ByteSource in) {
        @Nullable Object[] array = (Object[]) Array.newInstance(type.getComponentType(), size);
        for (int i = 0; i < size; i++) {
            array[i] = element.read(in);
        }
        return array;
    }
}
