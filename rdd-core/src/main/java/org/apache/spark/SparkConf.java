package org.apache.spark;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Values;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import scala.Option;
import scala.Tuple2;

/** An application's settings. A context copies them when it starts, so later changes do not reach it. */
public class SparkConf implements Cloneable, Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> values = new ConcurrentHashMap<>();

    /** Starts from the settings of {@code spark-submit}, which arrive as system properties. */
    public SparkConf() {
        this(true);
    }

    public SparkConf(boolean loadDefaults) {
        if (loadDefaults) {
            Properties properties = System.getProperties();
            properties.stringPropertyNames().stream()
                    .filter(Keys::isSetting)
                    .forEach(key -> values.put(key, properties.getProperty(key)));
        }
    }

    public SparkConf set(String key, String value) {
        requireNonNull(key, "null key");
        values.put(key, requireNonNull(value, () -> "null value for " + key));
        return this;
    }

    public SparkConf setIfMissing(String key, String value) {
        return contains(key) ? this : set(key, value);
    }

    public SparkConf setMaster(String master) {
        return set(Keys.MASTER.key(), master);
    }

    public SparkConf setAppName(String name) {
        return set(Keys.APP_NAME.key(), name);
    }

    public SparkConf setJars(String[] jars) {
        return set(Keys.JARS.key(), Arrays.stream(jars).filter(Objects::nonNull).collect(Collectors.joining(",")));
    }

    public SparkConf setExecutorEnv(String variable, String value) {
        return set(Keys.EXECUTOR_ENV_PREFIX + variable, value);
    }

    public SparkConf setExecutorEnv(Tuple2<String, String>[] variables) {
        for (Tuple2<String, String> variable : variables) {
            setExecutorEnv(variable._1(), variable._2());
        }
        return this;
    }

    /** Accepted and not needed: executors run the jars that the driver ships. */
    public SparkConf setSparkHome(String home) {
        return set("spark.home", home);
    }

    /** Accepted and not needed: a record's class is written once for many records, registered or not. */
    public SparkConf registerKryoClasses(Class<?>[] classes) {
        String key = "spark.kryo.classesToRegister";
        Stream<String> names = Stream.concat(
                Values.list(get(key, "")).stream(), Arrays.stream(classes).map(Class::getName));
        return set(key, names.distinct().collect(Collectors.joining(",")));
    }

    public SparkConf remove(String key) {
        values.remove(key);
        return this;
    }

    public boolean contains(String key) {
        return values.containsKey(key);
    }

    /** Throws {@link NoSuchElementException} if the key is not set. */
    public String get(String key) {
        String value = values.get(key);
        if (value == null) {
            throw new NoSuchElementException(key);
        }
        return value;
    }

    public String get(String key, String defaultValue) {
        return values.getOrDefault(key, defaultValue);
    }

    public Option<String> getOption(String key) {
        return Option.apply(values.get(key));
    }

    public Tuple2<String, String>[] getAll() {
        return getAllWithPrefix("");
    }

    /** Returns the settings under a prefix, without it. */
    @SuppressWarnings("unchecked")
    public Tuple2<String, String>[] getAllWithPrefix(String prefix) {
        return (Tuple2<String, String>[]) new Settings(values)
                .under(prefix).entrySet().stream()
                        .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
                        .toArray(Tuple2<?, ?>[]::new);
    }

    public Map<String, String> getAllAsJavaMap() {
        return new TreeMap<>(values);
    }

    public String getAppId() {
        return get(Keys.APP_ID.key());
    }

    public int getInt(String key, int defaultValue) {
        return contains(key) ? parse(key, get(key), Integer::parseInt) : defaultValue;
    }

    public long getLong(String key, long defaultValue) {
        return contains(key) ? parse(key, get(key), Long::parseLong) : defaultValue;
    }

    public double getDouble(String key, double defaultValue) {
        return contains(key) ? parse(key, get(key), Double::parseDouble) : defaultValue;
    }

    public boolean getBoolean(String key, boolean defaultValue) {
        return contains(key) ? parse(key, get(key), Values::bool) : defaultValue;
    }

    public long getTimeAsSeconds(String key) {
        return getTimeAsSeconds(key, get(key));
    }

    public long getTimeAsSeconds(String key, String defaultValue) {
        return parse(key, get(key, defaultValue), text -> Values.duration(text, TimeUnit.SECONDS))
                .toSeconds();
    }

    public long getTimeAsMs(String key) {
        return getTimeAsMs(key, get(key));
    }

    public long getTimeAsMs(String key, String defaultValue) {
        return parse(key, get(key, defaultValue), Values::millis).toMillis();
    }

    public long getSizeAsBytes(String key) {
        return size(key, get(key), 1);
    }

    public long getSizeAsBytes(String key, String defaultValue) {
        return size(key, defaultValue, 1);
    }

    public long getSizeAsBytes(String key, long defaultValue) {
        return contains(key) ? getSizeAsBytes(key) : defaultValue;
    }

    public long getSizeAsKb(String key) {
        return size(key, get(key), Values.KIB);
    }

    public long getSizeAsKb(String key, String defaultValue) {
        return size(key, defaultValue, Values.KIB);
    }

    public long getSizeAsMb(String key) {
        return size(key, get(key), Values.MIB);
    }

    public long getSizeAsMb(String key, String defaultValue) {
        return size(key, defaultValue, Values.MIB);
    }

    public long getSizeAsGb(String key) {
        return size(key, get(key), Values.GIB);
    }

    public long getSizeAsGb(String key, String defaultValue) {
        return size(key, defaultValue, Values.GIB);
    }

    /** One {@code key=value} line for each setting, with secrets hidden. */
    public String toDebugString() {
        return getAllAsJavaMap().entrySet().stream()
                .map(entry -> entry.getKey() + "=" + Settings.displayed(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining("\n"));
    }

    @Override
    public SparkConf clone() {
        SparkConf copy = new SparkConf(false);
        copy.values.putAll(values);
        return copy;
    }

    private long size(String key, String defaultValue, long unitBytes) {
        return parse(key, get(key, defaultValue), text -> Values.bytes(text, unitBytes)) / unitBytes;
    }

    private static <T> T parse(String key, String text, Function<String, T> parser) {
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
