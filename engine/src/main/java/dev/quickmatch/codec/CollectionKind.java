package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Iterators;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The JDK's collections that have a shape. */
enum CollectionKind implements Container {
    LIST,
    SET,
    MAP,
    LINKED_LIST,
    FIXED_LIST,
    /** It comes back as what {@code Stream.toList} gives, which unlike {@code List.of} may be asked about null. */
    IMMUTABLE_LIST,
    LINKED_SET,
    LINKED_MAP,
    SORTED_SET,
    SORTED_MAP;

    private static final int TAG = 0;
    private static final Class<?> FIXED = Arrays.asList().getClass();
    private static final Class<?> SHORT_IMMUTABLE = List.of(1).getClass();
    private static final Class<?> LONG_IMMUTABLE = List.of().getClass();

    static @Nullable CollectionKind of(Object value) {
        if (value instanceof ValueList list) {
            list.checkFitsInRecord();
            return LIST;
        }
        Class<?> type = value.getClass();
        return type == ArrayList.class
                ? LIST
                : type == HashMap.class ? MAP : type == HashSet.class ? SET : ofRarer(value);
    }

    private static @Nullable CollectionKind ofRarer(Object value) {
        Class<?> type = value.getClass();
        if (type == LinkedHashMap.class) {
            Field byAccess = Hidden.ACCESS_ORDER;
            return byAccess != null && Objects.equals(FieldAccess.get(byAccess, value), false) ? LINKED_MAP : null;
        } else if (type == FIXED) {
            return Hidden.ARRAY != null ? FIXED_LIST : null;
        } else if (type == TreeMap.class) {
            return hasJdkOrder(((TreeMap<?, ?>) value).navigableKeySet()) ? SORTED_MAP : null;
        } else if (type == TreeSet.class) {
            return hasJdkOrder((TreeSet<?>) value) ? SORTED_SET : null;
        } else if (type == SHORT_IMMUTABLE || type == LONG_IMMUTABLE) {
            return IMMUTABLE_LIST;
        }
        return type == LinkedHashSet.class ? LINKED_SET : type == LinkedList.class ? LINKED_LIST : null;
    }

    /** A copy compares the keys again, which Java serialisation does not. A program's order may need transient fields. */
    private static boolean hasJdkOrder(SortedSet<?> keys) {
        return keys.comparator() == null && (keys.isEmpty() || isLeaf(keys.first()));
    }

    /** What no method tells. Where the JVM hides such a field, its class has no shape. */
    private static final class Hidden {
        static final @Nullable Field ACCESS_ORDER = field(new LinkedHashMap<>(), "accessOrder");
        static final @Nullable Field ARRAY = field(Arrays.asList(), "a");

        private static @Nullable Field field(Object example, String name) {
            try {
                Field field = example.getClass().getDeclaredField(name);
                field.trySetAccessible();
                return FieldAccess.get(field, example) == null ? null : field;
            } catch (NoSuchFieldException | IllegalStateException | UnsupportedOperationException e) {
                return null;
            }
        }
    }

    @Override
    public Object identityOf(Object value) {
        return this == FIXED_LIST ? requireNonNull(FieldAccess.get(requireNonNull(Hidden.ARRAY), value)) : value;
    }

    private boolean isMap() {
        return this == MAP || this == LINKED_MAP || this == SORTED_MAP;
    }

    @Override
    public boolean isImmutable() {
        return this == IMMUTABLE_LIST;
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
        return isMap() ? ((Map<?, ?>) value).size() : ((Collection<?>) value).size();
    }

    @Override
    public Iterator<?> elementsOf(Object value) {
        return isMap()
                ? Iterators.map(
                        ((Map<?, ?>) value).entrySet().iterator(),
                        entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                : ((Collection<?>) value).iterator();
    }

    @Override
    @SuppressWarnings("JdkObsolete") // The program chose the class.
    public Object read(int size, Coder element, ByteSource in) {
        List<@Nullable Object> elements = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            elements.add(element.read(in));
        }
        return switch (this) {
            case LIST -> elements;
            case SET, MAP -> hashed(elements);
            case LINKED_LIST -> new LinkedList<>(elements);
            case FIXED_LIST -> Arrays.asList(elements.toArray());
            case IMMUTABLE_LIST -> elements.stream().toList();
            case LINKED_SET -> new LinkedHashSet<>(elements);
            case SORTED_SET -> new TreeSet<>(elements);
            case LINKED_MAP -> filled(new LinkedHashMap<>(size + size / 3 + 1), elements);
            case SORTED_MAP -> filled(new TreeMap<>(), elements);
        };
    }

    private static Object filled(Map<@Nullable Object, @Nullable Object> map, List<?> pairs) {
        for (int i = 0; i < pairs.size(); i++) {
            Tuple2<?, ?> pair = (Tuple2<?, ?>) pairs.get(i);
            map.put(pair._1(), pair._2());
        }
        return map;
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
        return filled(new HashMap<>(HashOrder.bucketsFor(keys)), elements);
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
