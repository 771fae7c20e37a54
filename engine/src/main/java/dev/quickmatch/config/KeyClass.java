package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What becomes of a key of Spark's or of ours. A key without a class is the program's own. */
public enum KeyClass {
    HONOURED,

    /** It has no effect, and no answer, protection or expected side effect depends on it. */
    HARMLESS,

    /** It has no effect, and a value that would have one in Spark draws a warning. */
    WARNED,

    /** The feature that it configures does not run without it. */
    REFUSED;

    /** Each a key, or a prefix that ends in a dot. */
    private static final Map<String, KeyClass> PATTERNS = patterns();

    /** The class of the key itself, or else of its longest prefix that has one. */
    public static Optional<KeyClass> of(String key) {
        return patternOf(key).map(PATTERNS::get);
    }

    static Optional<String> patternOf(String key) {
        String pattern = key;
        while (!pattern.isEmpty() && !PATTERNS.containsKey(pattern)) {
            pattern = pattern.substring(0, pattern.lastIndexOf('.', pattern.length() - 2) + 1);
        }
        return pattern.isEmpty() ? Optional.empty() : Optional.of(pattern);
    }

    private static Map<String, KeyClass> patterns() {
        List<String> honoured = new ArrayList<>(
                List.of(Keys.HADOOP_PREFIX, Keys.HIVE_PREFIX, Keys.EXECUTOR_ENV_PREFIX, YarnKeys.MASTER_ENV_PREFIX));
        for (Setting<?> setting : Keys.all()) {
            honoured.add(setting.key());
        }
        for (KeyAliases.Name name : KeyAliases.ALL) {
            honoured.add(name.key());
        }
        Map<String, KeyClass> patterns = new HashMap<>();
        HONOURED.give(honoured, patterns);
        HARMLESS.give(HarmlessKeys.patterns(), patterns);
        WARNED.give(UiKeys.UNSUPPORTED_PROTECTIONS, patterns);
        for (UnsupportedKeys.Feature feature : UnsupportedKeys.ALL) {
            WARNED.give(feature.patterns(), patterns);
        }
        REFUSED.give(List.of(PackageKeys.IVY_SETTINGS), patterns);
        return patterns;
    }

    private void give(List<String> members, Map<String, KeyClass> patterns) {
        for (String member : members) {
            if (patterns.put(member, this) != null) {
                throw new IllegalStateException(member + " is classed twice");
            }
        }
    }
}
