package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The JDK's collections that have a shape. */
enum CollectionKind implements Container {
    LIST,
    SET,
    MAP;

    private static final int TAG = 0;

    static @Nullable CollectionKind of(Object value) {
        if (value instanceof ValueList list) {
            list.checkFitsInRecord();
            return LIST;
        }
        Class<?> type = value.getClass();
        return type == ArrayList.class ? LIST : type == HashSet.class ? SET : type == HashMap.class ? MAP : null;
    }

    @Override
    public void describe(ByteSink out) {
        out.putByte(TAG);
        out.putString(name());
    }

    @Override
    public boolean holds(Object value) {
        return of(value) == this;
    }

    @Override
    public int sizeOf(Object value) {
        return this == MAP ? ((Map<?, ?>) value).size() : ((Collection<?>) value).size();
    }

    @Override
    public Iterator<?> elementsOf(Object value) {
        return this == MAP
                ? Iterators.map(
                        ((Map<?, ?>) value).entrySet().iterator(),
                        entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                : ((Collection<?>) value).iterator();
    }

    @Override
    public Object read(int size, Coder element, ByteSource in) {
        List<@Nullable Object> elements = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            elements.add(element.read(in));
        }
        return this == LIST ? elements : hashed(elements);
    }

    /** A set or a map that iterates in the order of these elements, if the one that they came from did. */
    Object hashed(List<?> elements) {
        @Nullable Object[] keys = elements.toArray();
        if (this == SET) {
            Set<@Nullable Object> set = new HashSet<>(HashOrder.bucketsFor(keys));
            Collections.addAll(set, keys);
            return set;
        }
        for (int i = 0; i < keys.length; i++) {
            keys[i] = ((Tuple2<?, ?>) elements.get(i))._1();
        }
        Map<@Nullable Object, @Nullable Object> map = new HashMap<>(HashOrder.bucketsFor(keys));
        for (int i = 0; i < keys.length; i++) {
            map.put(keys[i], ((Tuple2<?, ?>) elements.get(i))._2());
        }
        return map;
    }

    /** Whether this is a set or a map whose keys and values cannot refer back to it. */
    static boolean isFlatHashed(Object value) {
        if (value.getClass() == HashMap.class) {
            Map<?, ?> map = (Map<?, ?>) value;
            return areFlat(map.keySet()) && areFlat(map.values());
        }
        return value.getClass() == HashSet.class && areFlat((Collection<?>) value);
    }

    private static boolean areFlat(Collection<?> items) {
        for (Object item : items) {
            if (!isLeaf(item) && !hasOnlyLeaves(requireNonNull(item))) {
                return false;
            }
        }
        return true;
    }

    private static boolean hasOnlyLeaves(Object item) {
        PlainClass plain = PlainClass.of(item.getClass());
        return plain != null && Arrays.stream(plain.partsOf(item)).allMatch(CollectionKind::isLeaf);
    }

    private static boolean isLeaf(@Nullable Object item) {
        return item == null || item instanceof Enum<?> || JdkClasses.isImmutable(item.getClass());
    }
}
