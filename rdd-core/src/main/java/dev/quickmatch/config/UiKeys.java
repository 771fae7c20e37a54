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
    public static final Setting<Integer> PORT = define(
            "spark.ui.port",
            "4040",
            text -> Values.integer(text, 0, 65_535),
            "The first port to try for it; 0 takes a free one.");
    public static final Setting<Integer> PORT_RETRIES = define(
            "spark.port.maxRetries", "16", text -> Values.integer(text, 0, 65_535), "How many higher ports it tries.");
    public static final Setting<Boolean> ACLS = define(
            "spark.acls.enable",
            null,
            Values::bool,
            "Whether on YARN it admits only the owner and the view lists; if unset, whenever the cluster uses Kerberos.");
    public static final Setting<Integer> RETAINED_JOBS =
            define("spark.ui.retainedJobs", "1000", Values::positive, "The latest jobs that it shows.");
    public static final Setting<Integer> RETAINED_STAGES = define(
            "spark.ui.retainedStages", "1000", Values::positive, "The stages beyond which it forgets earlier jobs.");
    public static final Setting<Integer> RETAINED_TASKS = define(
            "spark.ui.retainedTasks",
            "100000",
            Values::positive,
            "The tasks that it lists, in all stages together. Totals count the others too.");
    public static final Setting<Boolean> EVENT_LOG =
            define("spark.eventLog.enabled", "false", Values::bool, "Whether the application leaves an event log.");
    public static final Setting<String> EVENT_LOG_DIR = define(
            "spark.eventLog.dir", "file:/tmp/spark-events", String::strip, "The folder for it, on any file system.");

    /** We cannot honour these two, so they are not listed. */
    static final Setting<Boolean> ANY_SSL = new Setting<>("spark.ssl.enabled", "false", Values::bool, "");

    private static final Setting<Boolean> SSL = new Setting<>("spark.ssl.ui.enabled", null, Values::bool, "");

    private UiKeys() {}

    static List<Setting<?>> all() {
        return ALL;
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
