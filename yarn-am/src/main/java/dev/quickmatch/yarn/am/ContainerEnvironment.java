package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.Values;
import java.nio.file.Path;
import java.util.List;

/** What a NodeManager hands to the process in a container. */
final class ContainerEnvironment {
    private ContainerEnvironment() {}

    static String variable(String name) {
        return requireNonNull(System.getenv(name), () -> name + " is not set: this program runs in a YARN container");
    }

    static String host() {
        return variable("NM_HOST");
    }

    /** Without a scheme, which only Hadoop's configuration could tell. */
    static String logPage() {
        return "//" + host() + ":" + variable("NM_HTTP_PORT") + "/node/containerlogs/" + variable("CONTAINER_ID") + "/"
                + variable("HADOOP_USER_NAME");
    }

    /** The application's scratch folders, one on each disk. YARN removes them when the application ends. */
    static List<Path> localDirs() {
        return Values.list(variable("LOCAL_DIRS")).stream().map(Path::of).toList();
    }
}
