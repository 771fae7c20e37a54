package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.CollectionSerializer;
import com.esotericsoftware.kryo.serializers.MapSerializer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;

/** Kryo's own forms of {@code HashSet} and {@code HashMap}, with the size of table that keeps their order. */
final class HashedSerializers {
    private HashedSerializers() {}

    static Serializer<?> of(Class<?> type) {
        return type == HashSet.class ? new OfSet() : new OfMap();
    }

    private static final class OfSet extends CollectionSerializer<Collection<?>> {
        @Override
        protected void writeHeader(Kryo kryo, Output out, Collection<?> set) {
            out.writeVarInt(HashOrder.bucketsFor(set.toArray()), true);
        }

        @Override
        protected Collection<?> create(Kryo kryo, Input in, Class<? extends Collection<?>> type, int size) {
            return new HashSet<>(in.readVarInt(true));
        }
    }

    private static final class OfMap extends MapSerializer<Map<?, ?>> {
        @Override
        protected void writeHeader(Kryo kryo, Output out, Map<?, ?> map) {
            out.writeVarInt(HashOrder.bucketsFor(map.keySet().toArray()), true);
        }

        @Override
        protected Map<?, ?> create(Kryo kryo, Input in, Class<? extends Map<?, ?>> type, int size) {
            return new HashMap<>(in.readVarInt(true));
        }
    }
}
