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
 *   conf/               Hadoop's configuration, and the user's log4j.properties
 *   file-0, file-1      the user's jars and files
 * app.jar, lookup.txt   links to those, under their own names
 * </pre>
 */
public final class ContainerLayout {
    public static final String ENGINE = "__engine__";
    public static final String CLASS_PATH_JAR = "classpath.jar";

    public static final String APPLICATION = "__application__";
    public static final String LAUNCH = "launch.properties";
    public static final String CONF = "conf";

    /** Ours and YARN's, which a user's file cannot have. */
    public static final Set<String> RESERVED_NAMES = Set.of(
            ENGINE,
            APPLICATION,
            "tmp",
            "sysfs",
            "container_tokens",
            "launch_container.sh",
            "default_container_executor.sh",
            "default_container_executor_session.sh");

    private ContainerLayout() {}

    public static String userFile(int index) {
        return "file-" + index;
    }

    static Path workingFolder() {
        return Path.of("").toAbsolutePath();
    }
}
