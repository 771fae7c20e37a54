package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The settings of Kerberos, of who may see and end an application, and of what they see. */
public final class SecurityKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<String> PRINCIPAL =
            text("spark.kerberos.principal", "The principal to log in as, from the keytab.");
    public static final Setting<String> KEYTAB = text(
            "spark.kerberos.keytab", "A local keytab, with which the application can outlive its tickets and tokens.");
    public static final Setting<String> PROXY_USER =
            text("quickmatch.proxyUser", "The user to act as. The cluster must let the submitter do that.");
    public static final Setting<List<String>> FILE_SYSTEMS =
            list("spark.kerberos.access.hadoopFileSystems", "More file systems to get tokens for, as URIs.");
    public static final Setting<List<String>> NOT_RENEWED = list(
            "spark.yarn.kerberos.renewal.excludeHadoopFileSystems",
            "File systems whose tokens the ResourceManager cannot renew, as those of another cluster.");
    public static final Setting<Double> RENEWAL_RATIO = new Setting<>(
                    "spark.security.credentials.renewalRatio",
                    "0.75",
                    Values::fraction,
                    "The share of a token's life after which it is replaced.")
            .listedIn(ALL);
    public static final Setting<Duration> RETRY_WAIT = new Setting<>(
                    "spark.security.credentials.retryWait",
                    "1min",
                    text -> Values.duration(text, TimeUnit.SECONDS),
                    "How long the driver waits before it tries again to replace a token.")
            .listedIn(ALL);

    public static final Setting<List<String>> VIEW_USERS =
            list("spark.ui.view.acls", "Users who may see the application and its logs, or * for all.");
    public static final Setting<List<String>> VIEW_GROUPS =
            list("spark.ui.view.acls.groups", "Groups whose members may see the application and its logs.");
    public static final Setting<List<String>> MODIFY_USERS =
            list("spark.modify.acls", "Users who may kill the application, or * for all.");
    public static final Setting<List<String>> MODIFY_GROUPS =
            list("spark.modify.acls.groups", "Groups whose members may kill the application.");
    public static final Setting<List<String>> ADMIN_USERS =
            list("spark.admin.acls", "Users who may see and kill the application.");
    public static final Setting<List<String>> ADMIN_GROUPS =
            list("spark.admin.acls.groups", "Groups whose members may see and kill the application.");

    static final Setting<Pattern> SECRET_SETTINGS = new Setting<>(
                    "spark.redaction.regex",
                    null,
                    SecurityKeys::pattern,
                    "A pattern. Settings whose key or value it matches are hidden in pages, event logs and diagnostics,"
                            + " as passwords always are.")
            .listedIn(ALL);
    static final Setting<Pattern> SECRET_TEXT = new Setting<>(
                    "spark.redaction.string.regex",
                    null,
                    SecurityKeys::pattern,
                    "A pattern. What it matches in a setting's value or an error is hidden in pages, event logs and"
                            + " diagnostics.")
            .listedIn(ALL);

    private SecurityKeys() {}

    /** Whether the settings name an identity. Without one, Hadoop's classes need not be loaded to log in. */
    public static boolean namesIdentity(Settings settings) {
        return settings.find(PRINCIPAL)
                .or(() -> settings.find(KEYTAB))
                .or(() -> settings.find(PROXY_USER))
                .isPresent();
    }

    /** The paths that the settings name, on whose file systems an application needs delegation tokens. */
    public static List<String> pathsNeedingTokens(Settings settings) {
        List<String> paths = new ArrayList<>(settings.get(FILE_SYSTEMS));
        settings.find(YarnKeys.STAGING_DIR).ifPresent(paths::add);
        settings.find(StorageKeys.CHECKPOINT_DIR).ifPresent(paths::add);
        return paths;
    }

    static List<Setting<?>> all() {
        return ALL;
    }

    private static Pattern pattern(String text) {
        try {
            return Pattern.compile(text);
        } catch (PatternSyntaxException e) {
            throw new IllegalArgumentException("expected a regular expression (" + e.getDescription() + ")", e);
        }
    }

    private static Setting<String> text(String key, String help) {
        return new Setting<>(key, null, String::strip, help).listedIn(ALL);
    }

    private static Setting<List<String>> list(String key, String help) {
        return new Setting<>(key, "", Values::list, help).listedIn(ALL);
    }
}
