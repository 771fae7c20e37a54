package dev.quickmatch.yarn.am;

import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * The hosts on which a context wants no container: those that the user names, and for a while those on which executors
 * fail to start. It never adds the last node, so an executor that can start nowhere fails the application, and does not
 * leave it waiting.
 */
final class Blacklist {
    private static final long FOR_EVER = Long.MAX_VALUE;

    private final boolean learns;
    private final int failuresPerHost;
    private final long timeoutMillis;
    private final Set<String> named;
    private final Consumer<Command> commands;
    private final Map<String, Integer> failures = new HashMap<>();

    /** What YARN has been told, and until when each holds. */
    private final Map<String, Long> excluded = new TreeMap<>();

    private int clusterNodes;

    Blacklist(Settings settings, Consumer<Command> commands) {
        this.learns = settings.get(AllocationKeys.EXCLUDE_FAILING_NODES);
        this.failuresPerHost = settings.get(SchedulerKeys.EXCLUSION_EXECUTORS);
        this.timeoutMillis = settings.get(SchedulerKeys.EXCLUSION_TIMEOUT).toMillis();
        this.named = new TreeSet<>(settings.get(AllocationKeys.EXCLUDED_NODES));
        this.commands = commands;
    }

    Set<String> hosts() {
        return new TreeSet<>(excluded.keySet());
    }

    boolean contains(String host) {
        return excluded.containsKey(host);
    }

    /** Call it before any request. */
    void open() {
        named.stream().filter(host -> !contains(host)).forEach(host -> exclude(host, FOR_EVER));
    }

    /** The blacklist is the application's, and its next context may have other settings. */
    void close() {
        hosts().forEach(this::readmit);
    }

    /** Readmits the hosts whose time is up, and all that have failed if the cluster has shrunk to no other. */
    void review(int nodes, long nowMillis) {
        clusterNodes = nodes;
        boolean noneLeft = excluded.size() >= nodes;
        Map.copyOf(excluded).forEach((host, untilMillis) -> {
            if (untilMillis != FOR_EVER && (noneLeft || untilMillis <= nowMillis)) {
                readmit(host);
            }
        });
    }

    void started(String host) {
        failures.remove(host);
    }

    /** {@code certain} says that the node is at fault, so that one failure is enough. */
    void failedToStart(String host, boolean certain, long nowMillis) {
        if (!learns || contains(host)) {
            return;
        }
        int count = failures.merge(host, 1, Integer::sum);
        if ((certain || count >= failuresPerHost) && excluded.size() + 1 < clusterNodes) {
            failures.remove(host);
            exclude(host, nowMillis + timeoutMillis);
            commands.accept(new Command.Tell(new ToDriver.Warning("Executors cannot start on " + host
                    + ", so YARN is told to avoid it for " + timeoutMillis / 1000 + " s ("
                    + SchedulerKeys.EXCLUSION_TIMEOUT.key() + ").")));
        }
    }

    private void exclude(String host, long untilMillis) {
        excluded.put(host, untilMillis);
        commands.accept(new Command.Exclude(host));
    }

    private void readmit(String host) {
        excluded.remove(host);
        commands.accept(new Command.Readmit(host));
    }
}
