package org.apache.spark;

import dev.quickmatch.config.Values;
import java.util.function.Function;

/** Parses the values of {@link ReadOnlySparkConf}, with errors that name the key. */
final class ConfValues {
    private ConfValues() {}

    static long size(ReadOnlySparkConf conf, String key, String defaultValue, long unitBytes) {
        return parse(key, conf.get(key, defaultValue), text -> Values.bytes(text, unitBytes)) / unitBytes;
    }

    static <T> T parse(String key, String text, Function<String, T> parser) {
        try {
            return parser.apply(text.strip());
        } catch (IllegalArgumentException e) {
            String message = "Invalid value \"" + text + "\" for " + key + ": " + e.getMessage();
            throw e instanceof NumberFormatException
                    ? new NumberFormatException(message)
                    : new IllegalArgumentException(message, e);
        }
    }
}
