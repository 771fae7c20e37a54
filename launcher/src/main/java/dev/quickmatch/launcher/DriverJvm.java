package dev.quickmatch.launcher;

import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.client.ClusterClassPath;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What must be known before the driver's JVM starts. Every job waits for this step, so it checks nothing that can be
 * left to that JVM. Each text may be empty.
 *
 * @param extraClassPath what goes before the engine's jars
 * @param clusterClassPath what goes after them
 * @param extraLibraryPath what goes first on {@code LD_LIBRARY_PATH}
 * @param module what must be built besides the launcher, separated by spaces
 * @param scala the version of Scala whose API and library go on the class path
 * @param shellLanguage which shell {@code spark-shell} starts
 */
record DriverJvm(
        String extraClassPath,
        String extraLibraryPath,
        String module,
        String clusterClassPath,
        String scala,
        String shellLanguage,
        List<String> options) {
    /** For a JVM that only talks to a cluster manager, or prints help. */
    private static final long SUBMITTER_HEAP_MIB = 512;

    static DriverJvm of(Arguments arguments, Map<String, String> environment) {
        if (arguments.has(Flag.HELP)
                || arguments.has(Flag.VERSION)
                || arguments.has(Flag.STATUS)
                || arguments.has(Flag.KILL)) {
            return submitter(
                    "",
                    ClusterClassPath.forThisMachine(new Settings(Map.of()), false, environment),
                    ScalaVersion.DEFAULT);
        }
        LaunchSettings launch = LaunchSettings.of(arguments, environment);
        Settings settings = launch.settings();
        List<String> visible = new ArrayList<>();
        for (String option : settings.get(Keys.DRIVER_JAVA_OPTIONS)) {
            if (!JvmOptions.isSecretProperty(option)) {
                visible.add(option);
            }
        }
        List<String> options = JvmOptions.of(settings.get(Keys.DRIVER_MEMORY_MIB), visible);
        boolean isPython = !arguments.operands().isEmpty()
                && PythonJob.isNamedBy(arguments.operands().get(0));
        String module =
                (Packages.areAskedFor(settings) ? Packages.MODULE : "") + (isPython ? " " + PythonJob.MODULE : "");
        boolean onYarn = settings.values().getOrDefault(Keys.MASTER.key(), "").startsWith("yarn");
        String clusterClassPath = ClusterClassPath.forThisMachine(settings, onYarn, environment);
        String scala = ScalaVersion.of(settings, localJars(arguments, settings), arguments.value(Flag.CLASS));
        return launch.inClusterMode()
                ? submitter(module, clusterClassPath, scala)
                : new DriverJvm(
                        settings.get(Keys.DRIVER_CLASS_PATH),
                        settings.get(Keys.DRIVER_LIBRARY_PATH),
                        module,
                        clusterClassPath,
                        scala,
                        settings.get(Keys.SHELL_LANGUAGE),
                        options);
    }

    /** Those that can be read without Hadoop. {@link SparkSubmit} starts anew if the others turn out to need another Scala. */
    private static List<Path> localJars(Arguments arguments, Settings settings) {
        List<String> items = new ArrayList<>(
                arguments.operands().subList(0, Math.min(1, arguments.operands().size())));
        items.addAll(settings.get(Keys.JARS));
        List<Path> jars = new ArrayList<>();
        for (String item : items) {
            SharedFile.parse(item).localPath().ifPresent(jars::add);
        }
        return jars;
    }

    /** The properties that a driver in this JVM must set itself, since {@code ps} shows a command line to anyone. */
    static Map<String, String> secretProperties(LaunchSettings launch) {
        return launch.inClusterMode()
                ? Map.of()
                : JvmOptions.secretProperties(launch.settings().get(Keys.DRIVER_JAVA_OPTIONS));
    }

    private static DriverJvm submitter(String module, String clusterClassPath, String scala) {
        return new DriverJvm(
                "", "", module, clusterClassPath, scala, "", JvmOptions.of(SUBMITTER_HEAP_MIB, JvmOptions.BRIEF));
    }

    /**
     * Answers {@code prepare_driver} of {@code bin/common.sh} in words that each end with NUL: whatever the JVM itself
     * printed, then either {@code error} and a message, or {@code ok} and this record's components.
     */
    public static void main(String[] args) {
        List<String> answer = new ArrayList<>();
        try {
            DriverJvm jvm = of(Arguments.parse(List.of(args)), System.getenv());
            answer.addAll(List.of(
                    "",
                    "ok",
                    jvm.extraClassPath(),
                    jvm.extraLibraryPath(),
                    jvm.module(),
                    jvm.clusterClassPath(),
                    jvm.scala(),
                    jvm.shellLanguage()));
            answer.addAll(jvm.options());
        } catch (UsageException e) {
            answer.addAll(List.of("", "error", String.valueOf(e.getMessage())));
        }
        System.out.print(String.join("\0", answer) + "\0");
        System.out.flush();
    }
}
