package dev.quickmatch.standalone;

import dev.quickmatch.net.Address;
import java.security.SecureRandom;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * What the master runs processes for: an application, whose processes are its executors, or a cluster-mode driver.
 *
 * @param id chosen by the submitter, so that a restarted master need remember nothing
 * @param settings those of each process's JVM, as {@code spark-submit} takes them for a driver
 */
record Program(
        String id, String name, String user, long submittedMillis, Size size, Map<String, String> settings, Role role) {
    /** Ids name folders on workers. */
    static final Pattern ID = Pattern.compile("(app|driver)-\\d{14}-\\p{XDigit}{8}");

    /**
     * What one process takes, and the limits on all of them.
     *
     * @param grows whether a worker runs only one, which takes as many times {@code cores} as it can
     * @param maxCores 0 to leave it to the master
     */
    record Size(int cores, long memoryMib, boolean grows, int maxCores, int maxProcesses) {}

    sealed interface Role {}

    record Application(Address driver) implements Role {}

    /** Its arguments are those of {@code spark-submit}, beside the settings. */
    record Driver(List<String> arguments, boolean supervised) implements Role {}

    static String newId(String kind) {
        return kind + "-"
                + LocalDateTime.now(ZoneOffset.UTC).format(DateTimeFormatter.ofPattern("yyyyMMddHHmmss", Locale.ROOT))
                + "-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
    }

    /** The name under which Hadoop knows this JVM's user, unless there is Kerberos. */
    static String currentUser() {
        return System.getenv().getOrDefault("HADOOP_USER_NAME", System.getProperty("user.name"));
    }

    boolean isDriver() {
        return role instanceof Driver;
    }
}
