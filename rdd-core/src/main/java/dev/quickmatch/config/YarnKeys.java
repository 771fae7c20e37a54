package dev.quickmatch.config;

import java.time.Duration;
import java.util.List;

/** The settings that only the YARN modules read. */
public final class YarnKeys {
    public static final Setting<String> QUEUE =
            new Setting<>("spark.yarn.queue", "default", String::strip, "The YARN queue.");
    public static final Setting<String> STAGING_DIR = new Setting<>(
            "spark.yarn.stagingDir",
            null,
            String::strip,
            "The folder under which each user's jars are staged; the user's home on HDFS if unset.");
    public static final Setting<Long> DRIVER_OVERHEAD_MIB = new Setting<>(
            "spark.driver.memoryOverhead",
            null,
            YarnKeys::mib,
            "What a cluster-mode driver's container has beyond the heap; if unset, a tenth of it and at least 384m.");
    public static final Setting<Long> EXECUTOR_OVERHEAD_MIB = new Setting<>(
            "spark.executor.memoryOverhead",
            null,
            YarnKeys::mib,
            "What an executor's container has beyond the heap; if unset, a tenth of it and at least 384m.");
    public static final Setting<Integer> MAX_APP_ATTEMPTS = new Setting<>(
            "spark.yarn.maxAppAttempts",
            null,
            Values::positive,
            "How many ApplicationMasters YARN may start for one application; if unset, the cluster's limit.");
    public static final Setting<Duration> ATTEMPT_VALIDITY = new Setting<>(
            "spark.yarn.am.attemptFailuresValidityInterval",
            null,
            Values::millis,
            "How long a lost ApplicationMaster counts against those attempts; if unset, for ever.");

    /** What follows this prefix is an environment variable of the ApplicationMaster. */
    public static final String MASTER_ENV_PREFIX = "spark.yarn.appMasterEnv.";

    private YarnKeys() {}

    static List<Setting<?>> all() {
        return List.of(
                QUEUE, STAGING_DIR, DRIVER_OVERHEAD_MIB, EXECUTOR_OVERHEAD_MIB, MAX_APP_ATTEMPTS, ATTEMPT_VALIDITY);
    }

    private static long mib(String text) {
        return Values.bytes(text, Values.MIB) / Values.MIB;
    }
}
