package dev.quickmatch.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where executors run, parsed from a master URL. */
public sealed interface Master {
    String SUPPORTED = "local, local[K], local[*], local[K,F], local-cluster[executors,cores,MiB], "
            + "spark://host:port, yarn, yarn-client or yarn-cluster";

    /** Threads of the driver's JVM. */
    record Local(int threads, int maxFailures) implements Master {}

    /** Child JVMs of the driver. */
    record LocalCluster(int executors, int cores, int memoryMib) implements Master {}

    /** Containers. The URL may imply a deploy mode. */
    record Yarn(@Nullable DeployMode impliedMode) implements Master {}

    /** The workers of a standalone master. */
    record Standalone(String host, int port) implements Master {
        @Override
        public String toString() {
            return "spark://" + host + ":" + port;
        }
    }

    /** Where the driver runs. */
    enum DeployMode {
        CLIENT,
        CLUSTER;

        static DeployMode parse(String text) {
            return switch (text.strip()) {
                case "client" -> CLIENT;
                case "cluster" -> CLUSTER;
                default -> throw new IllegalArgumentException("expected client or cluster");
            };
        }
    }

    /** Throws {@link IllegalArgumentException} with the supported forms. */
    static Master parse(String url) {
        Matcher local = Pattern.compile("local\\[\\s*(\\d+|\\*)\\s*(?:,\\s*(\\d+)\\s*)?]")
                .matcher(url);
        if (local.matches()) {
            int threads = local.group(1).equals("*")
                    ? Runtime.getRuntime().availableProcessors()
                    : Values.positive(local.group(1));
            return new Local(threads, local.group(2) == null ? 1 : Values.positive(local.group(2)));
        }
        Matcher cluster = Pattern.compile("local-cluster\\[\\s*(\\d+)\\s*,\\s*(\\d+)\\s*,\\s*(\\d{1,9})\\s*]")
                .matcher(url);
        if (cluster.matches()) {
            return new LocalCluster(Values.positive(cluster.group(1)), Values.positive(cluster.group(2)), (int)
                    Values.heapMib(cluster.group(3)));
        }
        if (url.startsWith("spark://")) {
            Matcher standalone = Pattern.compile("spark://([\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d+)/?")
                    .matcher(url);
            if (!standalone.matches()) {
                throw new IllegalArgumentException("expected spark://host:port"
                        + (url.contains(",") ? ", since standby masters are not supported" : ""));
            }
            return new Standalone(standalone.group(1), Values.port(standalone.group(2)));
        }
        return switch (url) {
            case "local" -> new Local(1, 1);
            case "yarn" -> new Yarn(null);
            case "yarn-client" -> new Yarn(DeployMode.CLIENT);
            case "yarn-cluster" -> new Yarn(DeployMode.CLUSTER);
            default ->
                throw new IllegalArgumentException(
                        (url.matches("(mesos|k8s)://.*") ? "this cluster manager is not supported; use " : "expected ")
                                + SUPPORTED);
        };
    }
}
