package org.apache.spark;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.KeyAliases;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Values;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.serializer.KryoSerializer;
import scala.Option;
import scala.Tuple2;

/** An application's settings. A context copies them when it starts, so later changes do not reach it. */
public class SparkConf implements ReadOnlySparkConf, Cloneable, Serializable {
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
        return values.containsKey(key) ? this : set(key, value);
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

    /** Also chooses Kryo as {@code spark.serializer}. */
    public SparkConf registerKryoClasses(Class<?>[] classes) {
        set(SerialKeys.SERIALIZER.key(), KryoSerializer.class.getName());
        String key = SerialKeys.KRYO_CLASSES.key();
        Stream<String> names = Stream.concat(
                Values.list(get(key, "")).stream(), Arrays.stream(classes).map(Class::getName));
        return set(key, names.distinct().collect(Collectors.joining(",")));
    }

    public SparkConf remove(String key) {
        values.remove(key);
        return this;
    }

    @Override
    public boolean contains(String key) {
        return getOption(key).isDefined();
    }

    @Override
    public Option<String> getOption(String key) {
        return Option.apply(KeyAliases.lookUp(values, key).orElse(null));
    }

    @Override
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

    @Override
    public Map<String, String> getAllAsJavaMap() {
        return new TreeMap<>(values);
    }

    public String getAppId() {
        return get(Keys.APP_ID.key());
    }

    /** One {@code key=value} line for each setting, with secrets hidden. */
    public String toDebugString() {
        return new Settings(values)
                .displayed().entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + entry.getValue())
                        .collect(Collectors.joining("\n"));
    }

    @Override
    public SparkConf clone() {
        SparkConf copy = new SparkConf(false);
        copy.values.putAll(values);
        return copy;
    }
}
