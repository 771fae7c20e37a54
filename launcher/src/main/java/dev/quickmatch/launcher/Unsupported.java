package dev.quickmatch.launcher;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.util.List;

/** What Spark's launcher offers and this one does not. Ignoring any of it would let a job fail later and obscurely. */
final class Unsupported {
    private static final String NO_KERBEROS = "It does not run on clusters that are secured with Kerberos.";

    /** A flag, the settings that ask for the same thing, and what to do instead. */
    private record Feature(String flag, List<String> keys, String advice) {}

    private static final List<Feature> FEATURES = List.of(
            new Feature("--py-files", List.of(), "Only programs for the JVM run here."),
            new Feature("--keytab", List.of("spark.kerberos.keytab", "spark.yarn.keytab"), NO_KERBEROS),
            new Feature("--principal", List.of(), NO_KERBEROS),
            new Feature("--proxy-user", List.of(), "Submit as that user."),
            new Feature("--supervise", List.of(), "It belongs to Spark's standalone cluster."),
            new Feature("--total-executor-cores", List.of(), "Use --num-executors and --executor-cores."),
            new Feature("--remote", List.of(), "It belongs to Spark Connect; use --master."),
            new Feature("--load-spark-defaults", List.of(), "Put all settings in one --properties-file."),
            new Feature("--extra-properties-file", List.of(), "Put all settings in one --properties-file."));

    private Unsupported() {}

    /** Throws {@link UsageException} if this is one of those flags. */
    static void refuseFlag(String flag) {
        for (Feature feature : FEATURES) {
            if (feature.flag().equals(flag)) {
                throw refusal(flag, feature);
            }
        }
    }

    /** Throws {@link UsageException} if a setting asks for one of those features. */
    static void refuseSettings(Settings settings) {
        for (Feature feature : FEATURES) {
            for (String key : feature.keys()) {
                if (!settings.values().getOrDefault(key, "").isBlank()) {
                    throw refusal(key, feature);
                }
            }
        }
    }

    private static UsageException refusal(String name, Feature feature) {
        return new UsageException("Quickmatch does not support " + name + ". " + feature.advice());
    }
}
