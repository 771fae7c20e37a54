package dev.quickmatch.io;

import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapred.JobConf;

/**
 * A snapshot of a Hadoop configuration, without the thousand entries that are Hadoop's own defaults, so that it is
 * small enough to travel with every plan.
 */
public record HadoopSettings(Map<String, String> entries) implements Stateless {
    private static final String OLD_NAMES = "mapred.";
    private static final List<String> SITE_FILES =
            List.of("core-site.xml", "hdfs-site.xml", "mapred-site.xml", "yarn-site.xml");
    private static final Set<String> DEFAULT_FILES = Set.of(
            "core-default.xml", "hdfs-default.xml", "hdfs-rbf-default.xml", "mapred-default.xml", "yarn-default.xml");

    public HadoopSettings {
        entries = Map.copyOf(entries);
    }

    /** The site files of {@code HADOOP_CONF_DIR} and {@code YARN_CONF_DIR}, then the {@code spark.hadoop.*} settings. */
    public static Configuration load(Settings settings) {
        return load(
                settings,
                Stream.of("HADOOP_CONF_DIR", "YARN_CONF_DIR")
                        .map(System::getenv)
                        .filter(folder -> folder != null && !folder.isEmpty())
                        .map(Path::of)
                        .toList());
    }

    static Configuration load(Settings settings, List<Path> folders) {
        Configuration configuration = new Configuration();
        for (String name : SITE_FILES) {
            folders.stream()
                    .map(folder -> folder.resolve(name))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    // Under a proxy user, Hadoop would by default refuse xi:include, and leave ${user.name} as written.
                    .ifPresentOrElse(
                            file -> configuration.addResource(new org.apache.hadoop.fs.Path(file.toUri()), false),
                            () -> configuration.addResource(name, false));
        }
        settings.under(Keys.HADOOP_PREFIX).forEach(configuration::set);
        settings.under(Keys.HIVE_PREFIX).forEach((key, value) -> configuration.set("hive." + key, value));
        ConnectorDefaults.useIn(configuration);
        return configuration;
    }

    public static HadoopSettings of(Configuration configuration) {
        Map<String, String> entries = new HashMap<>();
        for (Map.Entry<String, String> entry : configuration) {
            String[] sources = configuration.getPropertySources(entry.getKey());
            if (sources == null || !DEFAULT_FILES.containsAll(Arrays.asList(sources))) {
                entries.put(entry.getKey(), entry.getValue());
            }
        }
        return new HadoopSettings(entries);
    }

    public HadoopSettings with(Map<String, String> changes) {
        Map<String, String> changed = new HashMap<>(entries);
        changed.putAll(changes);
        return new HadoopSettings(changed);
    }

    Configuration toConfiguration() {
        Configuration configuration = new Configuration();
        entries.forEach(configuration::set);
        if (entries.keySet().stream().anyMatch(key -> key.startsWith(OLD_NAMES))) {
            // Hadoop learns the old names of its keys with MapReduce's defaults, which cost time that most jobs can
            // save.
            var unused = new JobConf(false);
            entries.forEach((key, value) -> {
                if (key.startsWith(OLD_NAMES)) {
                    configuration.set(key, value);
                }
            });
        }
        ConnectorDefaults.useIn(configuration);
        LocalFiles.useIn(configuration, entries);
        return configuration;
    }
}
