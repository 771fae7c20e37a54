package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/** Tells the user of settings that will not do what they say. A warning names keys, and never a value. */
public final class SettingWarnings {
    /** What the launcher has printed in this JVM, which a context does not repeat. */
    private static final Set<String> PRINTED = ConcurrentHashMap.newKeySet();

    private SettingWarnings() {}

    /** For the launcher, before the program starts. */
    public static void print(List<String> warnings) {
        PRINTED.addAll(warnings);
        for (String warning : warnings) {
            System.err.println("Warning: " + warning);
        }
    }

    /** For a context, whose program may have added settings. */
    public static void log(Settings settings) {
        for (String warning : of(settings)) {
            if (!PRINTED.contains(warning)) {
                LoggerFactory.getLogger(SettingWarnings.class).warn("{}", warning);
            }
        }
    }

    public static List<String> of(Settings settings) {
        List<String> warnings = new ArrayList<>(UiKeys.reasonsToStayOff(settings));
        Map<UnsupportedKeys.Feature, List<String>> askers = new LinkedHashMap<>();
        for (Map.Entry<String, String> entry : settings.values().entrySet()) {
            String key = entry.getKey();
            Optional<String> pattern = KeyClass.patternOf(key);
            // A harmless family must not hide a slip in one of its members that we honour.
            if (pattern.isEmpty()
                    ? Keys.isSetting(key)
                    : pattern.get().endsWith(".") && KeyClass.of(key).equals(Optional.of(KeyClass.HARMLESS))) {
                misspelling(key).ifPresent(warnings::add);
            }
            for (UnsupportedKeys.Feature feature : UnsupportedKeys.ALL) {
                if (feature.patterns().contains(pattern.orElse("")) && feature.isAskedForBy(entry.getValue())) {
                    askers.computeIfAbsent(feature, absent -> new ArrayList<>()).add(key);
                }
            }
        }
        for (Map.Entry<UnsupportedKeys.Feature, List<String>> asked : askers.entrySet()) {
            warnings.add("Ignoring " + String.join(", ", asked.getValue()) + ": "
                    + asked.getKey().consequence() + ".");
        }
        return warnings;
    }

    /** What follows from ignoring the key, if it can ask for a missing feature. */
    public static Optional<String> consequenceOf(String key) {
        String pattern = KeyClass.patternOf(key).orElse("");
        return UnsupportedKeys.ALL.stream()
                .filter(feature -> feature.patterns().contains(pattern))
                .map(UnsupportedKeys.Feature::consequence)
                .findFirst();
    }

    /** Programs invent keys under {@code spark.}, so there an unknown one is suspect only if it is close to ours. */
    public static Optional<String> misspelling(String key) {
        List<String> known = new ArrayList<>(UiKeys.UNSUPPORTED_PROTECTIONS);
        Keys.all().forEach(setting -> known.add(setting.key()));
        return (key.startsWith("quickmatch.") ? Spelling.nearest(key, known) : Spelling.likelyMeant(key, known))
                .map(meant -> "Unknown setting " + key + ". Did you mean " + meant + "?");
    }
}
