package differential.kinds;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.regex.Pattern;
import org.apache.hadoop.io.Writable;
import scala.Product;

/**
 * All that a program can see of a record: its classes, its fields, the order and comparators of its collections, and
 * which of its mutable parts are one object. A class of this package that has its own {@code toString} is shown by that,
 * and any other by all its fields.
 */
public final class Description {
    private static final int MAX_SHOWN_CHARS = 100;

    private record Type(String name, boolean showsItself, List<Field> fields) {}

    private static final ClassValue<Type> TYPES = new ClassValue<>() {
        @Override
        protected Type computeValue(Class<?> type) {
            boolean showsItself = false;
            List<Field> fields = new ArrayList<>();
            for (Class<?> owner = type; isOwn(owner); owner = owner.getSuperclass()) {
                showsItself |= List.of(owner.getDeclaredMethods()).stream()
                        .anyMatch(method -> method.getName().equals("toString"));
                for (Field field : owner.getDeclaredFields()) {
                    if (!Modifier.isStatic(field.getModifiers())) {
                        field.setAccessible(true);
                        fields.add(field);
                    }
                }
            }
            String name = nameOf(type);
            return new Type(name.substring(name.lastIndexOf('.') + 1), showsItself, fields);
        }
    };

    private final StringBuilder text = new StringBuilder();
    private final IdentityHashMap<Object, Integer> seen = new IdentityHashMap<>(4);

    private Description() {}

    public static String of(Object value) {
        Description description = new Description();
        description.add(value);
        return description.text.toString();
    }

    /** Whether the class is one of this package's. */
    public static boolean isOwn(Class<?> type) {
        return !type.isArray() && type.getPackageName().equals(Description.class.getPackageName());
    }

    /** No program can name the class of a lambda, or that of a hash map's entries. */
    private static String nameOf(Class<?> type) {
        if (type.getName().equals("java.util.HashMap$Node")) {
            return AbstractMap.SimpleEntry.class.getName();
        }
        return type.isSynthetic() ? "lambda" : type.getTypeName();
    }

    private void add(Object value) {
        if (value == null) {
            text.append("null");
        } else if (value instanceof String string) {
            text.append('"')
                    .append(string.length() > MAX_SHOWN_CHARS ? string.length() + "#" + string.hashCode() : string)
                    .append('"');
        } else {
            Integer earlier = hasIdentity(value) ? seen.putIfAbsent(value, seen.size()) : null;
            if (earlier == null) {
                addObject(value);
            } else {
                text.append('^').append(earlier);
            }
        }
    }

    private static boolean hasIdentity(Object value) {
        return isOwn(value.getClass())
                || value.getClass().isArray()
                || value instanceof Collection
                || value instanceof Map
                || value instanceof Writable;
    }

    private void addObject(Object value) {
        Type type = TYPES.get(value.getClass());
        text.append(type.name).append('(');
        if (type.showsItself) {
            text.append(value);
        } else {
            for (Field field : type.fields) {
                text.append(field.getName()).append('=');
                addElement(read(field, value));
            }
            addContents(value);
        }
        text.append(')');
    }

    private void addContents(Object value) {
        if (value instanceof Map<?, ?> map) {
            addEntries(map);
        } else if (value instanceof Collection<?> collection) {
            addElements(collection);
        } else if (value instanceof Product tuple) {
            for (int i = 0; i < tuple.productArity(); i++) {
                addElement(tuple.productElement(i));
            }
        } else if (value.getClass().isArray()) {
            for (int i = 0; i < Array.getLength(value); i++) {
                addElement(Array.get(value, i));
            }
        } else if (value instanceof Calendar calendar) {
            text.append(calendar.toInstant())
                    .append(calendar.getTimeZone().getID())
                    .append(calendar.getFirstDayOfWeek());
        } else if (value instanceof Pattern pattern) {
            text.append(pattern).append('/').append(pattern.flags());
        } else if (value instanceof Throwable thrown) {
            addElement(thrown.getMessage());
            addElement(thrown.getCause());
        } else if (!isOwn(value.getClass()) || value instanceof Enum || extendsWritable(value.getClass())) {
            text.append(value);
        }
    }

    private static boolean extendsWritable(Class<?> type) {
        return type.getSuperclass().getName().startsWith("org.apache.hadoop.");
    }

    private void addEntries(Map<?, ?> map) {
        List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
        if (map instanceof SortedMap<?, ?> sorted) {
            addComparator(sorted.comparator());
        } else if (map instanceof Properties properties) {
            addElement(properties.getProperty("default"));
        } else if (map instanceof LinkedHashMap<?, ?> linked && linked.size() > 1) {
            Map<?, ?> copy = (Map<?, ?>) linked.clone();
            Object first = entries.get(0).getKey();
            boolean staysFirst =
                    copy.get(first) == null || copy.keySet().iterator().next().equals(first);
            text.append(staysFirst ? "" : "by access ");
        }
        if (!(map instanceof SortedMap || map instanceof LinkedHashMap)) {
            entries.sort(Comparator.comparing(entry -> of(entry.getKey())));
        }
        for (Map.Entry<?, ?> entry : entries) {
            add(entry.getKey());
            text.append(':');
            addElement(entry.getValue());
        }
    }

    private void addElements(Collection<?> collection) {
        List<Object> elements = new ArrayList<>(collection);
        if (collection instanceof SortedSet<?> sorted) {
            addComparator(sorted.comparator());
        } else if (collection instanceof PriorityQueue<?> queue) {
            addComparator(queue.comparator());
            elements.sort(Comparator.comparing(Description::of));
        } else if (collection instanceof Set<?> set && !(set instanceof LinkedHashSet)) {
            elements.sort(Comparator.comparing(Description::of));
            // A set that was filled before its elements were whole cannot find them.
            text.append(set.containsAll(elements) ? "" : "corrupt ");
        }
        elements.forEach(this::addElement);
    }

    private void addComparator(Comparator<?> comparator) {
        text.append(comparator == null ? "natural" : TYPES.get(comparator.getClass()).name)
                .append(' ');
    }

    private void addElement(Object element) {
        add(element);
        text.append(' ');
    }

    private static Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
