package dev.quickmatch.config;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The further keys through which Spark lets a setting be given. */
public final class KeyAliases {
    /**
     * @param separator null for an older name, which counts only if the setting's own key is absent; otherwise the
     *     value goes before the setting's own, with this between them
     */
    record Name(String key, String setting, @Nullable String separator) {}

    static final List<Name> ALL = List.of(
            older("spark.yarn.executor.memoryOverhead", "spark.executor.memoryOverhead"),
            older("spark.yarn.driver.memoryOverhead", "spark.driver.memoryOverhead"),
            older("spark.yarn.max.executor.failures", "spark.executor.maxNumFailures"),
            older("spark.yarn.max.worker.failures", "spark.executor.maxNumFailures"),
            older("spark.yarn.executor.failuresValidityInterval", "spark.executor.failuresValidityInterval"),
            older("spark.reducer.maxMbInFlight", "spark.reducer.maxSizeInFlight"),
            older("spark.blacklist.enabled", "spark.excludeOnFailure.enabled"),
            older("spark.blacklist.timeout", "spark.excludeOnFailure.timeout"),
            older(
                    "spark.blacklist.application.maxFailedTasksPerExecutor",
                    "spark.excludeOnFailure.application.maxFailedTasksPerExecutor"),
            older(
                    "spark.blacklist.application.maxFailedExecutorsPerNode",
                    "spark.excludeOnFailure.application.maxFailedExecutorsPerNode"),
            older(
                    "spark.yarn.blacklist.executor.launch.blacklisting.enabled",
                    "spark.yarn.executor.launch.excludeOnFailure.enabled"),
            older("spark.tachyonStore.url", "spark.externalBlockStore.url"),
            older("spark.tachyonStore.baseDir", "spark.externalBlockStore.baseDir"),
            older("spark.ui.acls.enable", "spark.acls.enable"),
            older("spark.yarn.principal", "spark.kerberos.principal"),
            older("spark.yarn.keytab", "spark.kerberos.keytab"),
            new Name("spark.yarn.access.hadoopFileSystems", "spark.kerberos.access.hadoopFileSystems", ","),
            new Name("spark.yarn.access.namenodes", "spark.kerberos.access.hadoopFileSystems", ","),
            new Name("spark.driver.defaultJavaOptions", "spark.driver.extraJavaOptions", " "),
            new Name("spark.executor.defaultJavaOptions", "spark.executor.extraJavaOptions", " "),
            new Name("spark.yarn.am.defaultJavaOptions", "spark.yarn.am.extraJavaOptions", " "),
            new Name("spark.driver.defaultExtraClassPath", "spark.driver.extraClassPath", File.pathSeparator),
            new Name("spark.executor.defaultExtraClassPath", "spark.executor.extraClassPath", File.pathSeparator));

    private KeyAliases() {}

    private static Name older(String key, String setting) {
        return new Name(key, setting, null);
    }

    /** The value under a key, or else under an older name of it. */
    public static Optional<String> lookUp(Map<String, String> values, String key) {
        String text = values.get(key);
        for (Name name : ALL) {
            if (text == null && name.separator() == null && name.setting().equals(key)) {
                text = values.get(name.key());
            }
        }
        return Optional.ofNullable(text);
    }

    /** The same, after the values that go before it. */
    static @Nullable String wholeValue(Map<String, String> values, String key) {
        String text = lookUp(values, key).orElse(null);
        for (Name name : ALL) {
            if (name.separator() != null && name.setting().equals(key)) {
                String first = values.getOrDefault(name.key(), "");
                if (!first.isBlank()) {
                    text = text == null || text.isBlank() ? first : first + name.separator() + text;
                }
            }
        }
        return text;
    }
}
