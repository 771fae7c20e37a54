package dev.quickmatch.config;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of the progress bar, the web UI and the event log. */
public final class UiKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Boolean> PROGRESS =
            define("spark.ui.showConsoleProgress", "true", Values::bool, "Whether a terminal shows a progress bar.");
    public static final Setting<Boolean> ENABLED =
            define("spark.ui.enabled", "true", Values::bool, "Whether the driver serves the web UI.");
    public static final Setting<Integer> PORT =
            define("spark.ui.port", "4040", Values::port, "The first port that the web UI tries; 0 takes a free one.");
    public static final Setting<Integer> PORT_RETRIES = define(
            "spark.port.maxRetries",
            "16",
            Values::port,
            "How many higher ports the web UI tries if its first is taken.");
    public static final Setting<Boolean> ACLS = define(
            "spark.acls.enable",
            null,
            Values::bool,
            "Whether the web UI admits only the owner and the view lists; if unset, whenever YARN uses Kerberos."
                    + " If true on a local master, the UI is off.");
    public static final Setting<Boolean> KILL = define(
            "spark.ui.killEnabled",
            "false",
            Values::bool,
            "Whether those who may kill the application can kill a job from its page.");
    public static final Setting<Boolean> SHOW_KEYS = define(
            "quickmatch.ui.showKeys",
            "false",
            Values::bool,
            "Whether the web UI and the event log may show a stage's largest key.");
    public static final Setting<Integer> RETAINED_JOBS = define(
            "spark.ui.retainedJobs",
            "1000",
            Values::positive,
            "How many of the latest jobs the web UI and the status tracker keep.");
    public static final Setting<Integer> RETAINED_STAGES = define(
            "spark.ui.retainedStages",
            "1000",
            Values::positive,
            "How many stages the web UI and the status tracker keep before they forget the earliest jobs.");
    public static final Setting<Integer> RETAINED_TASKS = define(
            "spark.ui.retainedTasks",
            "100000",
            Values::positive,
            "How many tasks the web UI lists, in all stages together. Its totals count the others too.");
    public static final Setting<Boolean> EVENT_LOG =
            define("spark.eventLog.enabled", "false", Values::bool, "Whether the application leaves an event log.");
    public static final Setting<String> EVENT_LOG_DIR = define(
            "spark.eventLog.dir",
            "file:/tmp/spark-events",
            String::strip,
            "The folder for event logs, on any file system.");

    /** These are not listed, since all that they can do is turn the web UI off. */
    static final Setting<Boolean> ANY_SSL = new Setting<>("spark.ssl.enabled", "false", Values::bool, "");

    private static final Setting<Boolean> SSL = new Setting<>("spark.ssl.ui.enabled", null, Values::bool, "");

    static final Setting<List<String>> FILTERS = new Setting<>("spark.ui.filters", "", Values::list, "");
    private static final Setting<String> GROUP_MAPPING =
            new Setting<>("spark.user.groups.mapping", "", String::strip, "");

    static final List<String> UNSUPPORTED_PROTECTIONS =
            List.of(ANY_SSL.key(), SSL.key(), FILTERS.key(), GROUP_MAPPING.key());

    private UiKeys() {}

    public static boolean isServed(Settings settings) {
        return settings.get(ENABLED) && reasonsToStayOff(settings).isEmpty();
    }

    /** A warning for each protection that the settings ask for and the web UI cannot give. */
    static List<String> reasonsToStayOff(Settings settings) {
        List<String> reasons = new ArrayList<>();
        Setting<Boolean> ssl = settings.find(SSL).isPresent() ? SSL : ANY_SSL;
        if (settings.get(ssl)) {
            reasons.add(offFor(ssl, "it cannot speak HTTPS"));
        }
        if (!settings.get(FILTERS).isEmpty()) {
            reasons.add(offFor(FILTERS, "it cannot run servlet filters"));
        }
        if (!List.of("", "org.apache.spark.security.ShellBasedGroupsMappingProvider")
                .contains(settings.get(GROUP_MAPPING))) {
            reasons.add(offFor(GROUP_MAPPING, "it can look groups up only as Hadoop does"));
        }
        if (settings.find(ACLS).orElse(false) && !(settings.find(Keys.MASTER).orElse(null) instanceof Master.Yarn)) {
            reasons.add(offFor(ACLS, "it knows its users only behind YARN's proxy"));
        }
        return reasons;
    }

    private static String offFor(Setting<?> protection, String lack) {
        return "The web UI is off, because " + protection.key() + " is set and " + lack + ".";
    }

    static List<Setting<?>> all() {
        return ALL;
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
