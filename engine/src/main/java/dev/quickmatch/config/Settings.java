package dev.quickmatch.config;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** An application's settings: immutable text, read through typed {@link Setting}s. */
public record Settings(Map<String, String> values) {
    /** Text that gives a password away: a telling word, or the user part of a URL. */
    private static final String SECRET = "(?i)" + Redaction.WORDS + "|://[^/\\s]*:[^/\\s]*@";

    public Settings {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** The value or the default; throws {@link UsageException} if it is malformed, or if there is neither. */
    public <T> T get(Setting<T> setting) {
        return find(setting).orElseThrow(() -> new UsageException(setting.key() + " must be set. " + setting.help()));
    }

    /** The value, or else the default if the setting has one. */
    public <T> Optional<T> find(Setting<T> setting) {
        String given = KeyAliases.wholeValue(values, setting.key());
        String text = given != null ? given : setting.fallback();
        return text == null ? Optional.empty() : Optional.of(setting.parse(setting.key(), text));
    }

    /** What the user gave for it, under any of its names. */
    public Optional<String> given(Setting<?> setting) {
        return Optional.ofNullable(KeyAliases.wholeValue(values, setting.key()));
    }

    public Settings with(Setting<?> setting, String text) {
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(setting.key(), text);
        return new Settings(changed);
    }

    /** The entries under a prefix, without it. */
    public Map<String, String> under(String prefix) {
        Map<String, String> found = new TreeMap<>();
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return found;
    }

    /** Throws {@link UsageException} for the first malformed value, so that it shows before any work. */
    public void validate() {
        for (Setting<?> setting : Keys.all()) {
            String text = values.get(setting.key());
            if (text != null) {
                setting.parse(setting.key(), text);
            }
            for (KeyAliases.Name name : KeyAliases.ALL) {
                if (name.setting().equals(setting.key()) && values.containsKey(name.key())) {
                    setting.parse(name.key(), values.get(name.key()));
                }
            }
        }
        if (get(Keys.EXECUTOR_INSTANCES) == 0 && !get(AllocationKeys.DYNAMIC)) {
            throw new UsageException(
                    "With --num-executors 0 no task could run. Raise it, or set " + AllocationKeys.DYNAMIC.key() + ".");
        }
    }

    /** The executor failures that fail an application of so many executors. */
    public int maxExecutorFailures(int executors) {
        return find(Keys.MAX_EXECUTOR_FAILURES).orElse(Math.max(3, 2 * executors));
    }

    /** The tasks that an executor of so many cores runs at once. */
    public int slots(int cores) {
        int cpus = get(SchedulerKeys.TASK_CPUS);
        if (cpus > cores) {
            throw new UsageException(SchedulerKeys.TASK_CPUS.key() + " is " + cpus + ", but an executor has only "
                    + cores + (cores == 1 ? " core" : " cores") + ", so no task could run.");
        }
        return cores / cpus;
    }

    /** The entries as they may be shown to people. */
    public Map<String, String> displayed() {
        Map<String, String> shown = new TreeMap<>();
        values.forEach((key, value) -> shown.put(
                key,
                Redaction.isDeclaredSecret(this, key, value)
                        ? Redaction.HIDDEN
                        : Redaction.withoutDeclaredText(this, displayed(key, value))));
        return shown;
    }

    /** A value as it may be shown to people, by the rules that need no setting. */
    public static String displayed(String key, String value) {
        return Pattern.compile(SECRET).matcher(key + "=" + value).find() ? Redaction.HIDDEN : value;
    }
}
