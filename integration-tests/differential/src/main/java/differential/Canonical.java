package differential;

import differential.kinds.Description;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.Optional;
import scala.Product;

/** A value as one line of ASCII that shows its type, but not which of the JDK's collections holds it. */
public record Canonical(String text) {
    public static Canonical of(Object value) {
        return new Canonical(write(value, false));
    }

    /** Sorts every list in the value, however deep it lies. */
    public static Canonical unordered(Object value) {
        return new Canonical(write(value, true));
    }

    /** Keeps ten digits, since the last ones of a sum depend on the order of its terms. */
    public static Canonical rounded(double value) {
        return new Canonical(String.format(Locale.ROOT, "%.10g", value));
    }

    @Override
    public String toString() {
        return text;
    }

    private static String write(Object value, boolean sorted) {
        if (value == null) {
            return "null";
        } else if (value instanceof Canonical canonical) {
            return canonical.text;
        } else if (value instanceof String string) {
            return '"' + escape(string) + '"';
        } else if (value instanceof Integer || value instanceof Double || value instanceof Boolean) {
            return value.toString();
        } else if (value instanceof Long) {
            return value + "L";
        } else if (Description.isOwn(value.getClass()) || value instanceof Map.Entry) {
            return escape(Description.of(value));
        } else if (value instanceof Optional<?> optional) {
            return optional.isPresent() ? "Optional(" + write(optional.get(), sorted) + ")" : "absent";
        } else if (value instanceof scala.Option<?> option) {
            return option.isDefined() ? "Some(" + write(option.get(), sorted) + ")" : "None";
        } else if (value instanceof Map<?, ?> map) {
            List<String> entries = new ArrayList<>();
            map.forEach((key, entry) -> entries.add(write(key, sorted) + ": " + write(entry, sorted)));
            return join("{", entries, true, "}");
        } else if (value instanceof Set<?> set) {
            return join("{", writeEach(set.iterator(), sorted), true, "}");
        } else if (value instanceof Iterable<?> iterable) {
            return write(iterable.iterator(), sorted);
        } else if (value instanceof Iterator<?> iterator) {
            return join("[", writeEach(iterator, sorted), sorted, "]");
        } else if (value instanceof Product tuple) {
            List<String> fields = new ArrayList<>();
            for (int i = 0; i < tuple.productArity(); i++) {
                fields.add(write(tuple.productElement(i), sorted));
            }
            return join("(", fields, false, ")");
        } else if (value.getClass().isArray()) {
            List<String> elements = new ArrayList<>();
            for (int i = 0; i < Array.getLength(value); i++) {
                Object element = Array.get(value, i);
                elements.add(element instanceof Byte ? element.toString() : write(element, sorted));
            }
            return join("array[", elements, false, "]");
        }
        String type = value.getClass().getSimpleName();
        String text = escape(value.toString());
        return text.startsWith(type) ? text : type + "(" + text + ")";
    }

    private static List<String> writeEach(Iterator<?> values, boolean sorted) {
        List<String> texts = new ArrayList<>();
        values.forEachRemaining(value -> texts.add(write(value, sorted)));
        return texts;
    }

    private static String join(String open, List<String> texts, boolean sorted, String close) {
        if (sorted) {
            Collections.sort(texts);
        }
        return open + String.join(", ", texts) + close;
    }

    private static String escape(String string) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < string.length(); i++) {
            char c = string.charAt(i);
            if (c == '\n') {
                escaped.append("\\n");
            } else if (c < ' ' || c > '~') {
                escaped.append(String.format("\\u%04x", (int) c));
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }
}
