package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lets Kryo write a {@link ScalaCollection}: its buckets, its size, then its elements. */
final class ScalaCollectionSerializer extends Serializer<Object> {
    private final ScalaCollection kind;
    private final Set<Object> open;

    /** @param open holds a collection while it is written. Its copy is made last, so no element can refer to it. */
    ScalaCollectionSerializer(ScalaCollection kind, Set<Object> open) {
        this.kind = kind;
        this.open = open;
    }

    @Override
    public void write(Kryo kryo, Output out, Object value) {
        out.writeVarInt(kind.bucketsOf(value), true);
        out.writeVarInt(kind.sizeOf(value), true);
        open.add(value);
        try {
            for (Iterator<?> elements = kind.elementsOf(value); elements.hasNext(); ) {
                kryo.writeClassAndObject(out, elements.next());
            }
        } finally {
            open.remove(value);
        }
    }

    @Override
    public Object read(Kryo kryo, Input in, Class<?> type) {
        int buckets = in.readVarInt(true);
        @Nullable Object[] elements = new Object[in.readVarInt(true)];
        Arrays.setAll(elements, i -> kryo.readClassAndObject(in));
        return kind.build(elements, buckets);
    }
}
