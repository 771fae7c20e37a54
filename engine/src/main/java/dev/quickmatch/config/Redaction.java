package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;

/** Tells a user's passwords, tokens and keys by their names, to keep them out of command lines, logs and diagnostics. */
public final class Redaction {
    static final String WORDS = "secret|passw|pwd|token|credential|(?:access|account|api|private)[._-]?key";

    static final String HIDDEN = "(hidden)";
    private static final Pattern NAME = Pattern.compile("(?i)" + WORDS);
    private static final Pattern IN_URL = Pattern.compile("://[^/\\s:]*:([^/\\s]+)@");
    private static final Pattern ASSIGNED = Pattern.compile("(?i)(?:" + WORDS + ")[\\w.-]*=([^\\s&;,'\"]+)");

    /** Shorter values, such as {@code false}, would match all over a text. */
    private static final int LEAST_CHARS = 6;

    private Redaction() {}

    /** Whether a setting or variable has a telling name, or a value such as a URL with a password. */
    public static boolean isSecret(String name, String value) {
        return !secretsIn(name, value).isEmpty();
    }

    /** The same for a JVM option. Only a property or an agent's arguments can be secret. */
    public static boolean isSecretOption(String option) {
        return !secretsInOption(option).isEmpty();
    }

    /** Cuts the text short only once its secrets are hidden, since part of one would no longer be found. */
    public static String redact(Settings settings, String text, int mostChars) {
        String safe = redact(settings, text);
        return safe.length() <= mostChars ? safe : safe.substring(0, mostChars) + "...";
    }

    /** The text without any secret that the settings hold. */
    public static String redact(Settings settings, String text) {
        List<String> secrets = new ArrayList<>();
        settings.values().forEach((key, value) -> {
            secrets.addAll(secretsIn(key, value));
            if (isDeclaredSecret(settings, key, value)) {
                secrets.add(value);
            }
        });
        for (Setting<List<String>> options :
                List.of(Keys.DRIVER_JAVA_OPTIONS, Keys.EXECUTOR_JAVA_OPTIONS, YarnKeys.MASTER_JAVA_OPTIONS)) {
            for (String option : settings.get(options)) {
                secrets.addAll(secretsInOption(option));
                if (isDeclaredSecret(settings, option, option)) {
                    secrets.add(option.substring(option.indexOf('=') + 1));
                }
            }
        }
        secrets.removeIf(secret -> secret.length() < LEAST_CHARS);
        // Longest first, since one may contain another.
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        String redacted = text;
        for (String secret : secrets) {
            redacted = redacted.replace(secret, HIDDEN);
        }
        return withoutDeclaredText(settings, redacted);
    }

    /** Whether the user's own pattern matches a key or its value. */
    static boolean isDeclaredSecret(Settings settings, String key, String value) {
        return settings.find(SecurityKeys.SECRET_SETTINGS)
                .filter(pattern ->
                        pattern.matcher(key).find() || pattern.matcher(value).find())
                .isPresent();
    }

    static String withoutDeclaredText(Settings settings, String text) {
        return settings.find(SecurityKeys.SECRET_TEXT)
                .map(pattern ->
                        pattern.matcher(text).replaceAll(match -> match.group().isEmpty() ? "" : HIDDEN))
                .orElse(text);
    }

    private static List<String> secretsInOption(String option) {
        int equals = option.indexOf('=');
        if (equals > 0 && option.startsWith("-D")) {
            return secretsIn(option.substring(0, equals), option.substring(equals + 1));
        }
        return equals > 0 && option.startsWith("-javaagent:") ? secretsIn("", option.substring(equals + 1)) : List.of();
    }

    private static List<String> secretsIn(String name, String value) {
        List<String> found = new ArrayList<>();
        if (NAME.matcher(name).find()) {
            found.add(value);
        }
        for (Pattern embedded : List.of(IN_URL, ASSIGNED)) {
            embedded.matcher(value).results().forEach(match -> found.add(match.group(1)));
        }
        return found;
    }
}
