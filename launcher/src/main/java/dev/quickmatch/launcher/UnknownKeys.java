package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Setting;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Warns of keys that look like mistakes. Spark has a thousand keys that we do not need, and programs invent their own
 * under {@code spark.}, so there an unknown key is suspect only if it is close to a known one.
 */
final class UnknownKeys {
    /** Spark's own keys that happen to be close to one of ours. */
    private static final Set<String> LOOKALIKES = Set.of("spark.yarn.jar", "spark.yarn.jars");

    private UnknownKeys() {}

    /** At most one warning for each key. */
    static List<String> warnings(Collection<String> keys) {
        List<String> known = Keys.all().stream().<String>map(Setting::key).toList();
        List<String> warnings = new ArrayList<>();
        for (String key : keys) {
            if (known.contains(key) || LOOKALIKES.contains(key)) {
                continue;
            }
            Optional<String> meant =
                    key.startsWith("quickmatch.") ? Spelling.nearest(key, known) : Spelling.likelyMeant(key, known);
            if (meant.isPresent()) {
                warnings.add("Unknown setting " + key + ". Did you mean " + meant.get() + "?");
            } else if (!Keys.isSetting(key)) {
                warnings.add("Ignoring " + key + ": a setting begins with \"spark.\" or \"quickmatch.\", and one for"
                        + " Hadoop with \"" + Keys.HADOOP_PREFIX + "\".");
            }
        }
        return warnings;
    }
}
