package org.apache.spark;

import dev.quickmatch.config.Values;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.TimeUnit;
import scala.Option;
import scala.Tuple2;

/** Reads settings, as text or as numbers, sizes and times. */
public interface ReadOnlySparkConf {
    boolean contains(String key);

    Option<String> getOption(String key);

    Tuple2<String, String>[] getAll();

    Map<String, String> getAllAsJavaMap();

    /** Throws {@link NoSuchElementException} if the key is not set. */
    default String get(String key) {
        if (!contains(key)) {
            throw new NoSuchElementException(key);
        }
        return getOption(key).get();
    }

    default String get(String key, String defaultValue) {
        Option<String> value = getOption(key);
        return value.isDefined() ? value.get() : defaultValue;
    }

    default int getInt(String key, int defaultValue) {
        return contains(key) ? ConfValues.parse(key, get(key), Integer::parseInt) : defaultValue;
    }

    default long getLong(String key, long defaultValue) {
        return contains(key) ? ConfValues.parse(key, get(key), Long::parseLong) : defaultValue;
    }

    default double getDouble(String key, double defaultValue) {
        return contains(key) ? ConfValues.parse(key, get(key), Double::parseDouble) : defaultValue;
    }

    default boolean getBoolean(String key, boolean defaultValue) {
        return contains(key) ? ConfValues.parse(key, get(key), Values::bool) : defaultValue;
    }

    default long getTimeAsSeconds(String key) {
        return getTimeAsSeconds(key, get(key));
    }

    default long getTimeAsSeconds(String key, String defaultValue) {
        return ConfValues.parse(key, get(key, defaultValue), text -> Values.duration(text, TimeUnit.SECONDS))
                .toSeconds();
    }

    default long getTimeAsMs(String key) {
        return getTimeAsMs(key, get(key));
    }

    default long getTimeAsMs(String key, String defaultValue) {
        return ConfValues.parse(key, get(key, defaultValue), Values::millis).toMillis();
    }

    default long getSizeAsBytes(String key) {
        return ConfValues.size(this, key, get(key), 1);
    }

    default long getSizeAsBytes(String key, String defaultValue) {
        return ConfValues.size(this, key, defaultValue, 1);
    }

    default long getSizeAsBytes(String key, long defaultValue) {
        return contains(key) ? getSizeAsBytes(key) : defaultValue;
    }

    default long getSizeAsKb(String key) {
        return ConfValues.size(this, key, get(key), Values.KIB);
    }

    default long getSizeAsKb(String key, String defaultValue) {
        return ConfValues.size(this, key, defaultValue, Values.KIB);
    }

    default long getSizeAsMb(String key) {
        return ConfValues.size(this, key, get(key), Values.MIB);
    }

    default long getSizeAsMb(String key, String defaultValue) {
        return ConfValues.size(this, key, defaultValue, Values.MIB);
    }

    default long getSizeAsGb(String key) {
        return ConfValues.size(this, key, get(key), Values.GIB);
    }

    default long getSizeAsGb(String key, String defaultValue) {
        return ConfValues.size(this, key, defaultValue, Values.GIB);
    }
}
