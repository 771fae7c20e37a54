package dev.quickmatch.config;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One typed setting.
 *
 * @param fallback the default as a user would write it; null if there is none, or if it depends on other settings
 * @param parser throws {@link IllegalArgumentException} with a message that says what it expects
 */
public record Setting<T>(String key, @Nullable String fallback, Function<String, T> parser, String help) {

    /** Parses a value; {@code origin} is what the user called it, a flag or the key. */
    public T parse(String origin, String text) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new UsageException("Invalid value \"" + text + "\" for " + origin + ": " + e.getMessage() + ".", e);
        }
    }

    Setting<T> listedIn(List<Setting<?>> all) {
        all.add(this);
        return this;
    }
}
