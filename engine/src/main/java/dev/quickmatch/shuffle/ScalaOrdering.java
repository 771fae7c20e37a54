package dev.quickmatch.shuffle;

import dev.quickmatch.codec.FieldAccess;
import dev.quickmatch.codec.ObjectGraph;
import java.lang.reflect.Field;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Product;

/**
 * One of Scala's standard orderings, known by its exact class: of a primitive or a string, or a reverse, tuple or option
 * of such orderings. In every version, {@code compare} orders floating-point numbers as {@link Double#compare} does.
 */
final class ScalaOrdering {
    private static final String PREFIX = "scala.math.Ordering$";

    private static final Map<String, Class<?>> SCALARS = Map.ofEntries(
            Map.entry("Boolean$", Boolean.class),
            Map.entry("Byte$", Byte.class),
            Map.entry("Char$", Character.class),
            Map.entry("Short$", Short.class),
            Map.entry("Int$", Integer.class),
            Map.entry("Long$", Long.class),
            Map.entry("String$", String.class),
            Map.entry("Float$", Float.class),
            Map.entry("Float$TotalOrdering$", Float.class),
            Map.entry("Float$IeeeOrdering$", Float.class),
            Map.entry("DeprecatedFloatOrdering$", Float.class),
            Map.entry("Double$", Double.class),
            Map.entry("Double$TotalOrdering$", Double.class),
            Map.entry("Double$IeeeOrdering$", Double.class),
            Map.entry("DeprecatedDoubleOrdering$", Double.class));

    /** The class of its keys. */
    private final Class<?> type;

    /** The orderings of a tuple's parts or an option's value. None for a scalar. */
    private final ScalaOrdering[] parts;

    /** -1 if it is reversed, and else 0. Its parts know that for themselves. */
    final int flip;

    private ScalaOrdering(Class<?> type, int flip, ScalaOrdering... parts) {
        this.type = type;
        this.flip = flip;
        this.parts = parts;
    }

    /** Null for any other comparator. */
    static @Nullable ScalaOrdering of(@Nullable Object comparator, int flip) {
        if (comparator == null || !comparator.getClass().getName().startsWith(PREFIX)) {
            return null;
        }
        String name = comparator.getClass().getName().substring(PREFIX.length());
        Class<?> scalar = SCALARS.get(name);
        if (scalar != null) {
            return new ScalaOrdering(scalar, flip);
        }
        List<Field> fields = ObjectGraph.fieldsOf(comparator.getClass()).stream()
                .filter(Field::trySetAccessible)
                .sorted(Comparator.comparing(Field::getName))
                .toList();
        ScalaOrdering[] parts = new ScalaOrdering[fields.size()];
        for (int i = 0; i < parts.length; i++) {
            ScalaOrdering part = of(FieldAccess.get(fields.get(i), comparator), name.equals("Reverse") ? ~flip : flip);
            if (part == null) {
                return null;
            }
            parts[i] = part;
        }
        if (name.equals("Tuple" + parts.length + "Ordering")) {
            return new ScalaOrdering(tupleClass(parts.length), flip, parts);
        } else if (parts.length == 1 && name.equals("Reverse")) {
            return parts[0];
        }
        return parts.length == 1 && comparator instanceof scala.math.Ordering.OptionOrdering
                ? new ScalaOrdering(Option.class, flip, parts)
                : null;
    }

    private static Class<?> tupleClass(int arity) {
        try {
            return Class.forName("scala.Tuple" + arity);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The kind of prefix of its keys. */
    KeyPrefix prefix() {
        KeyPrefix natural = KeyPrefix.forClass(type);
        return natural == KeyPrefix.NONE ? KeyPrefix.PARTS : natural;
    }

    /** Returns false if the key, or any part of it, is not of the class that this ordering is for. */
    boolean put(@Nullable Object key, KeyBytes bytes) {
        if (key == null || !type.isInstance(key)) {
            return false;
        } else if (parts.length == 0) {
            putScalar(key, bytes);
            return true;
        } else if (key instanceof Option<?> option) {
            bytes.putByte(option.isEmpty() ? 0 : 1, flip);
            return option.isEmpty() || parts[0].put(option.get(), bytes);
        }
        for (int i = 0; i < parts.length; i++) {
            if (!parts[i].put(((Product) key).productElement(i), bytes)) {
                return false;
            }
        }
        return true;
    }

    private void putScalar(Object key, KeyBytes bytes) {
        if (key instanceof String text) {
            bytes.putString(text, flip);
        } else if (key instanceof Double || key instanceof Float) {
            bytes.putBytes(KeyPrefix.ofDouble(((Number) key).doubleValue()), Long.BYTES, flip);
        } else if (key instanceof Boolean flag) {
            bytes.putByte(flag ? 1 : 0, flip);
        } else {
            bytes.putInteger(key instanceof Character c ? c : ((Number) key).longValue(), flip);
        }
    }
}
