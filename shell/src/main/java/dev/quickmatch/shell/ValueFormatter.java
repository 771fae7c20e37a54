package dev.quickmatch.shell;

import java.lang.reflect.Array;
import org.jspecify.annotations.Nullable;

/** A value as the prompt shows it. */
final class ValueFormatter {
    private static final int MAX_CHARACTERS = 1000;

    private ValueFormatter() {}

    static String of(@Nullable Object value) {
        StringBuilder text = new StringBuilder();
        append(value, text);
        return text.length() > MAX_CHARACTERS ? text.substring(0, MAX_CHARACTERS) + " ..." : text.toString();
    }

    private static void append(@Nullable Object value, StringBuilder text) {
        if (value instanceof String) {
            text.append('"').append(value).append('"');
        } else if (value != null && value.getClass().isArray()) {
            text.append('[');
            for (int i = 0; i < Array.getLength(value) && text.length() <= MAX_CHARACTERS; i++) {
                append(Array.get(value, i), text.append(i == 0 ? "" : ", "));
            }
            text.append(']');
        } else {
            text.append(value);
        }
    }
}
