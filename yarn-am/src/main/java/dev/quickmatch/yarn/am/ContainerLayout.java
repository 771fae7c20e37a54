package dev.quickmatch.yarn.am;

import java.nio.file.Path;
import java.util.Set;

/**
 * A container's working folder. YARN unpacks two archives into it, because each localised file costs a round trip.
 *
 * <pre>
 * __engine__/           the same for all of a user's applications, and cached by each node
 *   classpath.jar       a manifest that lists the jars beside it
 * __application__/
 *   launch.properties   the {@link Launch}
 *   conf/               Hadoop's configuration, and the user's for Log4j
 *   file-0, file-1      the user's jars and files that came from the submitter's machine
 * __file-2__            one that YARN fetched from HDFS by itself, or an archive that it unpacked
 * __options__           the JVM's secret options, if it has any
 * app.jar, lookup.txt   links to the user's files, under their own names
 * </pre>
 */
public final class ContainerLayout {
    public static final String ENGINE = "__engine__";
    public static final String CLASS_PATH_JAR = "classpath.jar";

    public static final String APPLICATION = "__application__";
    public static final String LAUNCH = "launch.properties";
    public static final String CONF = "conf";

    static final String SECRET_OPTIONS = "__options__";

    private static final Set<String> RESERVED_NAMES = Set.of(
            ENGINE,
            APPLICATION,
            SECRET_OPTIONS,
            "tmp",
            "sysfs",
            "container_tokens",
            "launch_container.sh",
            "default_container_executor.sh",
            "default_container_executor_session.sh");

    private ContainerLayout() {}

    /** Whether a name is ours or YARN's, so that a user's file cannot have it. */
    public static boolean isReserved(String name) {
        return RESERVED_NAMES.contains(name) || name.matches("__file-\\d+__");
    }

    public static String bundledFile(int index) {
        return "file-" + index;
    }

    static String localisedFile(int index) {
        return "__" + bundledFile(index) + "__";
    }

    static Path workingFolder() {
        return Path.of("").toAbsolutePath();
    }
}
