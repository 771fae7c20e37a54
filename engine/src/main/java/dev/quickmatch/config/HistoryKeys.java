package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of the history server. */
public final class HistoryKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<String> FOLDER = define(
            "spark.history.fs.logDirectory",
            null,
            String::strip,
            "The folder of event logs; `spark.eventLog.dir` if unset.");
    public static final Setting<Duration> SCAN_INTERVAL = define(
            "spark.history.fs.update.interval",
            "10s",
            text -> Values.duration(text, TimeUnit.SECONDS),
            "How often the folder is scanned.");
    public static final Setting<Integer> RETAINED = define(
            "spark.history.retainedApplications",
            "20",
            Values::positive,
            "How many applications are kept in memory, at up to about 30 MB each.");
    public static final Setting<String> HOST = define(
            "quickmatch.history.host",
            "127.0.0.1",
            String::strip,
            "The address that it listens on; `0.0.0.0` for all.");
    public static final Setting<Integer> PORT =
            define("spark.history.ui.port", "18080", Values::port, "Its port; 0 takes a free one.");
    public static final Setting<Boolean> ACLS = define(
            "spark.history.ui.acls.enable",
            "false",
            Values::bool,
            "Whether view lists hold even for applications whose own web UI was open to all.");
    public static final Setting<List<String>> ADMIN_USERS =
            define("spark.history.ui.admin.acls", "", Values::list, "Users who may see every application.");
    public static final Setting<List<String>> ADMIN_GROUPS = define(
            "spark.history.ui.admin.acls.groups", "", Values::list, "Groups whose members may see every application.");
    public static final Setting<List<String>> PROXY_HOSTS = define(
            "quickmatch.history.proxyHosts",
            "",
            Values::list,
            "Hosts of a proxy that names each user in `X-Forwarded-User`. No others are then admitted.");
    public static final Setting<String> ADDRESS = define(
            "spark.yarn.historyServer.address",
            null,
            String::strip,
            "For jobs: the history server's `host:port` or URL, to which YARN links an application that has ended.");

    private static final Setting<Boolean> SSL =
            new Setting<>("spark.ssl.historyServer.enabled", null, Values::bool, "");

    private HistoryKeys() {}

    /** Where an application's pages are, or nothing if no history server is named. */
    public static String urlOf(String applicationId, Settings settings) {
        return settings.find(ADDRESS)
                .filter(address -> !address.isEmpty())
                .map(address -> (address.contains("://") ? "" : "http://") + address.replaceAll("/+$", "") + "/history/"
                        + applicationId + "/")
                .orElse("");
    }

    /** Throws {@link UsageException} if the settings ask for a protection that the server cannot give. */
    public static void checkProtections(Settings settings) {
        if (settings.find(SSL).orElse(settings.get(UiKeys.ANY_SSL))
                || !settings.get(UiKeys.FILTERS).isEmpty()) {
            throw new UsageException(
                    "The history server has neither HTTPS nor servlet filters. Put a proxy that has them before it, name that in "
                            + PROXY_HOSTS.key() + ", set " + SSL.key() + " to false, and unset " + UiKeys.FILTERS.key()
                            + ".");
        }
    }

    static List<Setting<?>> all() {
        return ALL;
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
