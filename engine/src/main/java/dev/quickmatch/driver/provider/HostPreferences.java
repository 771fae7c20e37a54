package dev.quickmatch.driver.provider;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Shares executors out among hosts in proportion to the tasks that wait for each, as Webster's method shares out seats.
 * A host's first executor counts threefold, because without one none of that host's tasks can be local.
 */
public final class HostPreferences {
    private record Claim(String host, int tasks, int executors) {
        double strength() {
            return executors == 0 ? 3.0 * tasks : tasks / (2.0 * executors + 1);
        }

        boolean hasWorkForAnother(int cores) {
            return (long) executors * cores < tasks;
        }
    }

    private static final Comparator<Claim> STRONGEST_FIRST =
            Comparator.comparingDouble(Claim::strength).reversed().thenComparing(Claim::host);

    private HostPreferences() {}

    /** The hosts of up to {@code wanted} more executors; fewer once every waiting task has a core on its host. */
    public static List<String> hosts(
            int wanted, int cores, Map<String, Integer> tasksByHost, Map<String, Integer> executorsByHost) {
        PriorityQueue<Claim> claims = new PriorityQueue<>(STRONGEST_FIRST);
        tasksByHost.forEach((host, tasks) -> claims.add(new Claim(host, tasks, executorsByHost.getOrDefault(host, 0))));
        List<String> hosts = new ArrayList<>();
        while (hosts.size() < wanted && !claims.isEmpty()) {
            Claim claim = claims.remove();
            if (claim.hasWorkForAnother(cores)) {
                hosts.add(claim.host());
                claims.add(new Claim(claim.host(), claim.tasks(), claim.executors() + 1));
            }
        }
        return hosts;
    }
}
