package dev.quickmatch.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The settings of a standalone cluster, and of the applications on it. */
public final class StandaloneKeys {
    private static final List<Setting<?>> ALL = new ArrayList<>();

    public static final Setting<Integer> MAX_CORES = define(
            "spark.cores.max",
            null,
            Values::positive,
            "The most cores for all of an application's executors; spark.deploy.defaultCores if unset.");
    public static final Setting<Boolean> SUPERVISE = define(
            "spark.driver.supervise",
            "false",
            Values::bool,
            "Whether a cluster-mode driver is started again when it fails, or its worker is lost.");
    public static final Setting<Boolean> WAIT_FOR_COMPLETION = define(
            "spark.standalone.submit.waitAppCompletion",
            "false",
            Values::bool,
            "Whether spark-submit in cluster mode waits for the driver's end, and exits with its code.");
    public static final Setting<String> SECRET_FILE = define(
            "quickmatch.standalone.secretFile",
            null,
            String::strip,
            "The file with the cluster's secret; `standalone.secret` in the configuration folder or in `~/.quickmatch` if unset.");
    public static final Setting<Integer> DEFAULT_CORES = define(
            "spark.deploy.defaultCores",
            null,
            Values::positive,
            "For the master: the most cores for an application that sets no limit; all if unset.");
    public static final Setting<Integer> RETAINED = define(
            "spark.deploy.retainedApplications",
            "200",
            Values::positive,
            "For the master: how many ended applications and drivers it remembers.");
    public static final Setting<String> UI_HOST = define(
            "quickmatch.master.ui.host",
            "127.0.0.1",
            String::strip,
            "For the master: the address of its page, which has no login; `0.0.0.0` for all.");
    public static final Setting<Integer> UI_PORT = define(
            "spark.master.ui.port",
            "8080",
            Values::port,
            "For the master: the first port to try for its page; 0 takes a free one.");
    public static final Setting<Boolean> CLEANUP = define(
            "spark.worker.cleanup.enabled",
            "true",
            Values::bool,
            "For workers: whether the work folders of ended applications and drivers are deleted.");
    public static final Setting<Duration> CLEANUP_AGE = define(
            "spark.worker.cleanup.appDataTtl",
            "7d",
            StandaloneKeys::seconds,
            "For workers: how long such a folder is kept, with its logs.");
    public static final Setting<Duration> CLEANUP_INTERVAL = define(
            "spark.worker.cleanup.interval",
            "30min",
            StandaloneKeys::seconds,
            "For workers: how often they look for such folders.");

    private StandaloneKeys() {}

    static List<Setting<?>> all() {
        return ALL;
    }

    private static Duration seconds(String text) {
        return Values.duration(text, TimeUnit.SECONDS);
    }

    private static <T> Setting<T> define(
            String key, @Nullable String fallback, Function<String, T> parser, String help) {
        return new Setting<>(key, fallback, parser, help).listedIn(ALL);
    }
}
