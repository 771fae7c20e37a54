package dev.quickmatch.config;

import java.util.List;

/** The keys of Spark's that ask for something that does not happen here, and that a user would miss. */
final class UnsupportedKeys {
    /**
     * @param patterns keys, and prefixes that end in a dot
     * @param quietValues those that ask for nothing more than happens anyway, as a blank one does
     */
    record Feature(List<String> patterns, List<String> quietValues, String consequence) {
        boolean isAskedForBy(String value) {
            return !value.isBlank() && quietValues.stream().noneMatch(value.strip()::equalsIgnoreCase);
        }
    }

    static final List<Feature> ALL = List.of(
            unless("", "plugins are not loaded", "spark.plugins", "spark.plugins.defaultList"),
            unless(
                    "false",
                    "there are no metrics sinks; the web UI, its Prometheus route and listeners have the figures",
                    "spark.metrics.conf",
                    "spark.metrics.conf."),
            unless(
                    "false",
                    "connections use TLS 1.3 with keys of their own, and no key store, trust store or list of ciphers",
                    "spark.ssl.rpc."),
            unless(
                    "false",
                    "only file systems get delegation tokens",
                    "spark.security.credentials.",
                    "spark.yarn.security.credentials.",
                    "spark.yarn.security.tokens.",
                    "spark.security.directCredentialProviders.enabled"),
            unless(
                    "true",
                    "file systems get delegation tokens all the same",
                    "spark.security.credentials.hadoopfs.enabled",
                    "spark.yarn.security.credentials.hadoopfs.enabled",
                    "spark.yarn.security.tokens.hadoopfs.enabled"),
            unless("", "the ResourceManager renews tokens with its own configuration", "spark.yarn.am.tokenConfRegex"),
            unless(
                    "false",
                    "classes that are not registered with Kryo are written all the same",
                    "spark.kryo.registrationRequired"),
            unless(
                    "true",
                    "spark.driver.userClassPathFirst and spark.executor.userClassPathFirst decide whose libraries win",
                    "spark.files.userClassPathFirst",
                    "spark.yarn.user.classpath.first"),
            unless(
                    "",
                    "paths reach containers as they are written",
                    "spark.yarn.config.gatewayPath",
                    "spark.yarn.config.replacementPath"),
            unless("", "only --py-files and spark.submit.pyFiles ship Python files", "spark.yarn.dist.pyFiles"),
            unless("", "there is no Spark Connect, so spark.master decides where the job runs", "spark.remote"),
            unless("false", "a task cannot create a context", "spark.executor.allowSparkContext"),
            unless(
                    "0",
                    "containers and tasks get only memory and cores",
                    "spark.driver.resource.",
                    "spark.executor.resource.",
                    "spark.task.resource.",
                    "spark.yarn.am.resource.",
                    "spark.yarn.driver.resource.",
                    "spark.yarn.executor.resource.",
                    "spark.driver.resourcesFile",
                    "spark.resources.discoveryPlugin"),
            unless(
                    "false",
                    "the JVM counts its processors itself; put -XX:ActiveProcessorCount in its options",
                    "spark.driver.limitActiveProcessorCount.enabled",
                    "spark.executor.limitActiveProcessorCount.enabled",
                    "spark.yarn.am.limitActiveProcessorCount.enabled"),
            unless(
                    "0",
                    "executors listen on any free port, and the driver on spark.driver.port",
                    "spark.blockManager.port",
                    "spark.driver.blockManager.port"),
            new Feature(
                    List.of("spark.shuffle.manager", "spark.shuffle.sort.io.plugin.class"),
                    List.of(
                            "sort",
                            "tungsten-sort",
                            "org.apache.spark.shuffle.sort.SortShuffleManager",
                            "org.apache.spark.shuffle.sort.io.LocalDiskShuffleDataIO"),
                    "shuffles are the engine's own"),
            unless(
                    "false",
                    "there is no shuffle service; a leaving executor hands its map outputs over",
                    "spark.shuffle.service.enabled"),
            unless(
                    "NONE",
                    "a standalone master has no standby, and learns its state from workers and drivers when it restarts",
                    "spark.deploy.recoveryMode"),
            unless("", "only spark.stage.maxConsecutiveAttempts limits a stage's attempts", "spark.stage.maxAttempts"),
            unless("false", "a killed task that goes on does not end its executor", "spark.task.reaper.enabled"),
            unless("0", "the driver has no time limit", "spark.driver.timeout"),
            unless(
                    "false",
                    "when the application fails, the driver's jobs fail and its JVM goes on",
                    "spark.yarn.am.clientModeExitOnError"),
            unless("true", "what the program can no longer reach is cleaned up", "spark.cleaner.referenceTracking"),
            unless("false", "staged files are deleted at the end", "spark.yarn.preserve.staging.files"),
            unless("false", "the ApplicationMaster runs in a container", "spark.yarn.unmanagedAM.enabled"),
            unless(
                    "false",
                    "logs go where log4j2.properties sends them, in its format",
                    "spark.driver.log.persistToDfs.enabled",
                    "spark.driver.log.localDir",
                    "spark.executor.logs.rolling.strategy",
                    "spark.log.structuredLogging.enabled"),
            unless("", "YARN gathers logs by its own settings", "spark.yarn.rolledLog."),
            unless("", "Hadoop's audit logs get no caller context", "spark.log.callerContext"),
            unless("", "the event log leaves out no kind of event", "spark.eventLog.excludedPatterns"),
            unless(
                    "false",
                    "the web UI knows of no proxy but YARN's, and no other site can frame it",
                    "spark.ui.reverseProxy",
                    "spark.ui.reverseProxyUrl",
                    "spark.ui.proxyBase",
                    "spark.ui.proxyRedirectUri",
                    "spark.ui.allowFramingFrom"));

    private UnsupportedKeys() {}

    private static Feature unless(String quietValue, String consequence, String... patterns) {
        return new Feature(List.of(patterns), quietValue.isEmpty() ? List.of() : List.of(quietValue), consequence);
    }
}
