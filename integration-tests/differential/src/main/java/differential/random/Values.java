package differential.random;

import differential.Canonical;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import scala.Product;
import scala.Tuple2;

/**
 * The functions that programs apply. None depends on the order of a group. Every integer that they make is below
 * {@link #MODULUS}, since Spark may take an integer for a long or a character of equal value.
 */
final class Values {
    static final int MODULUS = 1009;
    static final long LONG_BASE = 1L << 40;

    /** Orders values of any type, null included. */
    enum ByText implements Comparator<Object> {
        ORDER;

        @Override
        public int compare(Object a, Object b) {
            return text(a).compareTo(text(b));
        }
    }

    private Values() {}

    static String text(Object value) {
        return Canonical.of(value).text();
    }

    static int number(Object value) {
        return Math.floorMod(
                value instanceof Integer number ? number : text(value).hashCode(), MODULUS);
    }

    static Object sum(Object a, Object b) {
        return (number(a) + number(b)) % MODULUS;
    }

    /** Its result changes type, and may be null. */
    static Object greater(Object a, Object b) {
        return ByText.ORDER.compare(a, b) >= 0 ? a : b;
    }

    static Tuple2<Object, Object> pair(Object key, Object value) {
        return new Tuple2<>(key, value);
    }

    static List<Object> add(List<Object> list, Object value) {
        list.add(value);
        return list;
    }

    static List<Object> addAll(List<Object> list, List<Object> more) {
        list.addAll(more);
        return list;
    }

    static <T> List<T> sorted(Iterator<T> values) {
        List<Tuple2<String, T>> keyed = new ArrayList<>();
        values.forEachRemaining(value -> keyed.add(new Tuple2<>(text(value), value)));
        keyed.sort(Comparator.comparing(Tuple2::_1));
        return keyed.stream().map(Tuple2::_2).collect(Collectors.toCollection(ArrayList::new));
    }

    /**
     * Turns a group into a value that is small, has a defined order, and can serve as a key. Call it from a lambda: when
     * they are deserialised, one class's references to a method all get the argument types of the first.
     */
    static Object group(Iterable<?> values) {
        List<?> sorted = sorted(values.iterator());
        return sorted.size() <= 4
                ? sorted
                : sorted.size() + " values, " + text(sorted).hashCode();
    }

    /** The same for the tuple of groups that a cogroup gives. */
    static Object groups(Product groups) {
        List<Object> sides = new ArrayList<>();
        for (int i = 0; i < groups.productArity(); i++) {
            sides.add(group((Iterable<?>) groups.productElement(i)));
        }
        return sides;
    }
}
