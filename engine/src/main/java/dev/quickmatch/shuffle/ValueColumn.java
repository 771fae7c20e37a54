package dev.quickmatch.shuffle;

import dev.quickmatch.codec.ValueList;
import dev.quickmatch.memory.RecordSizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * A growing array of values. Longs, ints and doubles are held unboxed while all are of one type; the first value of
 * another type, or null, boxes them for good.
 */
public final class ValueColumn {
    private enum Kind {
        EMPTY,
        LONG,
        INT,
        DOUBLE,
        OBJECT
    }

    private static final int FIRST_CAPACITY = 16;

    private Kind kind;
    private long[] bits = {};
    private @Nullable Object[] objects = {};
    private int size;

    /** What was read ahead. It is kept only so that the JIT keeps the reads. */
    long touched;

    ValueColumn(boolean unbox) {
        kind = unbox ? Kind.EMPTY : Kind.OBJECT;
    }

    public int size() {
        return size;
    }

    public boolean holdsLongs() {
        return kind == Kind.LONG;
    }

    public boolean holdsInts() {
        return kind == Kind.INT;
    }

    public boolean holdsDoubles() {
        return kind == Kind.DOUBLE;
    }

    boolean holdsObjects() {
        return kind == Kind.OBJECT;
    }

    /** An unboxed value: the number, or a double's raw bits. */
    public long bitsAt(int index) {
        return bits[index];
    }

    public void setBits(int index, long value) {
        bits[index] = value;
    }

    public @Nullable Object get(int index) {
        return kind == Kind.OBJECT ? objects[index] : box(kind, bits[index]);
    }

    public void add(@Nullable Object value) {
        if (size >= (kind == Kind.OBJECT ? objects.length : bits.length)) {
            grow(value);
        }
        set(size, value);
        size++;
    }

    public void set(int index, @Nullable Object value) {
        if (kind == Kind.OBJECT) {
            objects[index] = value;
        } else if (kind == Kind.LONG && value instanceof Long number) {
            bits[index] = number;
        } else if (kind == Kind.INT && value instanceof Integer number) {
            bits[index] = number;
        } else if (kind == Kind.DOUBLE && value instanceof Double number) {
            bits[index] = Double.doubleToRawLongBits(number);
        } else {
            boxAll();
            objects[index] = value;
        }
    }

    /** Some values, as a list that does not refer to this column. */
    List<@Nullable Object> copyOfRange(int from, int to) {
        return kind == Kind.OBJECT
                ? new ArrayList<>(Arrays.asList(objects).subList(from, to))
                : new UnboxedList(kind, Arrays.copyOfRange(bits, from, to));
    }

    /** Moves each value to the index that {@code places} has for it. */
    void moveTo(int[] places) {
        if (kind == Kind.OBJECT) {
            @Nullable Object[] moved = new Object[size];
            for (int i = 0; i < size; i++) {
                moved[places[i]] = objects[i];
            }
            objects = moved;
        } else {
            long[] moved = new long[size];
            for (int i = 0; i < size; i++) {
                moved[places[i]] = bits[i];
            }
            bits = moved;
        }
    }

    /** Brings some values into the processor's cache. An object is reached by asking for its class. */
    void prefetch(int[] indexes, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += kind != Kind.OBJECT ? bits[indexes[i]] : objects[indexes[i]] instanceof String ? 1 : 0;
        }
        touched = sum;
    }

    /** As {@link #prefetch}, and what the values point to as well. */
    void prefetchWhole(int[] indexes, int count) {
        prefetch(indexes, count);
        touched += Prefetch.ofEach(objects, indexes, count);
    }

    long arrayBytes() {
        return (long) RecordSizer.REFERENCE * objects.length + (long) Long.BYTES * bits.length;
    }

    /** Lets go of some values, which will not be read again. */
    void forget(int from, int to) {
        if (kind == Kind.OBJECT) {
            Arrays.fill(objects, from, to, null);
        }
    }

    private void grow(@Nullable Object next) {
        if (kind == Kind.EMPTY) {
            kind = next instanceof Long
                    ? Kind.LONG
                    : next instanceof Integer ? Kind.INT : next instanceof Double ? Kind.DOUBLE : Kind.OBJECT;
        }
        int capacity = Math.max(FIRST_CAPACITY, 2 * size);
        if (kind == Kind.OBJECT) {
            objects = Arrays.copyOf(objects, capacity);
        } else {
            bits = Arrays.copyOf(bits, capacity);
        }
    }

    private void boxAll() {
        objects = new Object[bits.length];
        for (int i = 0; i < size; i++) {
            objects[i] = box(kind, bits[i]);
        }
        bits = new long[0];
        kind = Kind.OBJECT;
    }

    private static Object box(Kind kind, long value) {
        if (kind == Kind.LONG) {
            return value;
        } else if (kind == Kind.INT) {
            return (int) value;
        }
        return Double.longBitsToDouble(value);
    }

    private static final class UnboxedList extends ValueList implements RandomAccess {
        private static final long serialVersionUID = 1L;

        private final Kind kind;
        private final long[] values;

        UnboxedList(Kind kind, long[] values) {
            this.kind = kind;
            this.values = values;
        }

        @Override
        public Object get(int index) {
            return box(kind, values[index]);
        }

        @Override
        public int size() {
            return values.length;
        }
    }
}
