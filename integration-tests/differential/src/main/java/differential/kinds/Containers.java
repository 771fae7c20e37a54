package differential.kinds;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import scala.Tuple2;

/** A program's own collections and maps, and its subclasses of the JDK's and of tuples. */
@SuppressWarnings("serial") // Both ends run the same class files.
final class Containers {
    private Containers() {}

    static final class Headers extends AbstractMap<String, Object> {
        final Map<String, Object> byLowerCase = new TreeMap<>();

        @Override
        public Object put(String key, Object value) {
            return byLowerCase.put(key.toLowerCase(Locale.ROOT), value);
        }

        @Override
        public Object get(Object key) {
            return byLowerCase.get(key.toString().toLowerCase(Locale.ROOT));
        }

        @Override
        public Set<Entry<String, Object>> entrySet() {
            return byLowerCase.entrySet();
        }
    }

    /** It cannot be added to. */
    static final class Range extends AbstractList<Integer> implements Serializable {
        final int first;

        Range(int first) {
            this.first = first;
        }

        @Override
        public Integer get(int index) {
            return first + index;
        }

        @Override
        public int size() {
            return 3;
        }
    }

    static final class Tags extends AbstractSet<Object> {
        final Set<Object> tags = new TreeSet<>();

        @Override
        public boolean add(Object tag) {
            return tags.add(tag.toString());
        }

        @Override
        public Iterator<Object> iterator() {
            return tags.iterator();
        }

        @Override
        public int size() {
            return tags.size();
        }
    }

    /** It can be iterated, but is no collection. */
    static final class Page implements Iterable<String>, Serializable {
        final String[] lines;
        final int number;

        Page(int number) {
            this.lines = new String[] {"title", "line" + number};
            this.number = number;
        }

        @Override
        public Iterator<String> iterator() {
            return Arrays.asList(lines).iterator();
        }
    }

    /** Lists with the same elements differ by their names. */
    static final class NamedList extends ArrayList<Object> {
        final String name;

        NamedList(int number) {
            super(List.of(TimeUnit.DAYS));
            name = "list" + number;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof NamedList that && name.equals(that.name);
        }

        @Override
        public int hashCode() {
            return name.hashCode();
        }
    }

    /** The order of its elements does not count. */
    static final class Basket extends ArrayList<Object> {
        @Override
        public boolean equals(Object other) {
            return other instanceof Basket that && new HashSet<>(this).equals(new HashSet<>(that));
        }

        @Override
        public int hashCode() {
            return new HashSet<>(this).hashCode();
        }

        @Override
        public String toString() {
            return stream().map(String::valueOf).sorted().toList().toString();
        }
    }

    static final class Counts extends HashMap<String, Object> {
        @Override
        public Object get(Object key) {
            return getOrDefault(key, 0);
        }
    }

    static final class RecentlyUsed extends LinkedHashMap<String, Object> {
        final int capacity;

        RecentlyUsed(int capacity) {
            super(4, 0.75f, true);
            this.capacity = capacity;
        }

        @Override
        protected boolean removeEldestEntry(Map.Entry<String, Object> eldest) {
            return size() > capacity;
        }

        /** Without the order, which each comparison with another map changes. */
        @Override
        public String toString() {
            return new TreeMap<>(this) + " of at most " + capacity;
        }
    }

    /** Its {@code add} keeps a total, which adding the elements again would double. */
    static final class SummingSet extends HashSet<Integer> {
        long total;

        @Override
        public boolean add(Integer element) {
            total += element;
            return super.add(element);
        }
    }

    static final class WeightedEdge extends Tuple2<Object, Object> {
        final int weight;

        WeightedEdge(int number) {
            super("edge", number / 3);
            weight = number % 3;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof WeightedEdge that && super.equals(that) && weight == that.weight;
        }

        @Override
        public int hashCode() {
            return super.hashCode() + weight;
        }
    }

    /** It equals its reverse. */
    static final class UndirectedEdge extends Tuple2<Integer, Integer> implements Comparable<UndirectedEdge> {
        UndirectedEdge(int number) {
            super(number % 2 == 0 ? -9 : number / 2, number % 2 == 0 ? number / 2 : -9);
        }

        @Override
        public int compareTo(UndirectedEdge other) {
            return Integer.compare(hashCode(), other.hashCode());
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof UndirectedEdge that && compareTo(that) == 0;
        }

        @Override
        public int hashCode() {
            return _1() + _2();
        }

        @Override
        public String toString() {
            return Math.min(_1(), _2()) + " and " + Math.max(_1(), _2());
        }
    }

    @SuppressWarnings("DoubleBraceInitialization")
    static Map<String, Object> anonymousMap(int number) {
        return new HashMap<>() {
            {
                put("anonymous", number);
            }
        };
    }
}
