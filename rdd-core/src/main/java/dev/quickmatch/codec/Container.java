package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The collections that have a shape. A map's elements are its entries, as pairs. */
enum Container {
    LIST,
    SET,
    MAP;

    static @Nullable Container of(Object value) {
        if (value instanceof ValueList list) {
            list.checkFitsInRecord();
            return LIST;
        }
        Class<?> type = value.getClass();
        return type == ArrayList.class ? LIST : type == HashSet.class ? SET : type == HashMap.class ? MAP : null;
    }

    int sizeOf(Object value) {
        return this == MAP ? ((Map<?, ?>) value).size() : ((Collection<?>) value).size();
    }

    Iterator<?> elementsOf(Object value) {
        return this == MAP
                ? Iterators.map(
                        ((Map<?, ?>) value).entrySet().iterator(),
                        entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                : ((Collection<?>) value).iterator();
    }

    Object read(int size, Coder element, ByteSource in) {
        int buckets = (int) (size / 0.75) + 1;
        if (this == MAP) {
            Map<@Nullable Object, @Nullable Object> map = new HashMap<>(buckets);
            for (int i = 0; i < size; i++) {
                Tuple2<?, ?> entry = (Tuple2<?, ?>) requireNonNull(element.read(in));
                map.put(entry._1(), entry._2());
            }
            return map;
        }
        Collection<@Nullable Object> items = this == LIST ? new ArrayList<>(size) : new HashSet<>(buckets);
        for (int i = 0; i < size; i++) {
            items.add(element.read(in));
        }
        return items;
    }
}
