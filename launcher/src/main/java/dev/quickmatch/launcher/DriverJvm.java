package dev.quickmatch.launcher;

import dev.quickmatch.config.JvmOptions;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.util.List;
import java.util.Map;

/**
 * What must be known before the driver's JVM starts. Every job waits for this step, so it checks nothing that can be
 * left to that JVM.
 *
 * @param extraClassPath what goes before the engine's jars; may be empty
 */
record DriverJvm(String extraClassPath, List<String> options) {
    /** For a JVM that only submits, or prints help. */
    private static final long SUBMITTER_HEAP_MIB = 512;

    static DriverJvm of(Arguments arguments, Map<String, String> environment) {
        if (!arguments.has(Flag.HELP) && !arguments.has(Flag.VERSION)) {
            LaunchSettings launch = LaunchSettings.of(arguments, environment);
            Settings settings = launch.settings();
            List<String> options =
                    JvmOptions.of(settings.get(Keys.DRIVER_MEMORY_MIB), settings.get(Keys.DRIVER_JAVA_OPTIONS));
            if (!launch.inClusterMode()) {
                return new DriverJvm(settings.get(Keys.DRIVER_CLASS_PATH), options);
            }
        }
        return new DriverJvm("", JvmOptions.of(SUBMITTER_HEAP_MIB, List.of()));
    }

    /**
     * Answers {@code prepare_driver} of {@code bin/common.sh} in words that each end with NUL: whatever the JVM itself
     * printed, then either {@code error} and a message, or {@code ok}, the extra class path and the options.
     */
    public static void main(String[] args) {
        String answer;
        try {
            DriverJvm jvm = of(Arguments.parse(List.of(args)), System.getenv());
            answer = String.join("\0", "", "ok", jvm.extraClassPath(), String.join("\0", jvm.options()), "");
        } catch (UsageException e) {
            answer = String.join("\0", "", "error", e.getMessage(), "");
        }
        System.out.print(answer);
        System.out.flush();
    }
}
