package dev.quickmatch.scheduler;

import dev.quickmatch.config.SchedulerKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps tasks away from executors and hosts that keep failing, for a while. An executor is blamed only for what a
 * program's own bug cannot explain: a task that then succeeded elsewhere, or output that could not be fetched. If
 * nothing else is left, the suspects are used after all.
 */
final class ExecutorExclusion {
    private final SchedulerPolicy.Exclusion policy;
    private final LiveExecutors cluster;
    private final Consumer<Command> commands;
    private final Map<LiveExecutor, Integer> strikes = new HashMap<>();
    private final List<LiveExecutor> condemned = new ArrayList<>();

    /** Until when each is avoided. An executor that has since been lost still counts against its host. */
    private final Map<LiveExecutor, Long> excluded = new LinkedHashMap<>();

    private long nextPardonMillis = DelayScheduling.NEVER;
    private boolean changed;

    ExecutorExclusion(SchedulerPolicy.Exclusion policy, LiveExecutors cluster, Consumer<Command> commands) {
        this.policy = policy;
        this.cluster = cluster;
        this.commands = commands;
    }

    void blame(LiveExecutor worker) {
        if (policy.enabled()
                && cluster.find(worker.id()) != null
                && strikes.merge(worker, 1, Integer::sum) >= policy.strikesPerExecutor()) {
            strikes.remove(worker);
            condemned.add(worker);
            changed = true;
        }
    }

    /** Call it when an executor has come or gone. */
    void clusterChanged() {
        strikes.keySet().removeIf(worker -> cluster.find(worker.id()) == null);
        changed |= !excluded.isEmpty();
    }

    /** Marks the cluster's workers. Returns when it should be called again, or {@link DelayScheduling#NEVER}. */
    long apply(long nowMillis) {
        if (!changed && nowMillis < nextPardonMillis) {
            return nextPardonMillis;
        }
        changed = false;
        excluded.values().removeIf(until -> until <= nowMillis);
        for (LiveExecutor worker : condemned) {
            if (excluded.put(worker, nowMillis + policy.timeoutMillis()) == null
                    && cluster.all().size() > 1) {
                commands.accept(new Command.Warn("Executor " + worker.id() + " (" + worker.host()
                        + ") keeps failing where others do not, and is avoided for " + policy.timeoutMillis() / 1000
                        + " s (" + SchedulerKeys.EXCLUSION_TIMEOUT.key() + ")."));
            }
        }
        condemned.clear();
        Map<String, Long> perHost =
                excluded.keySet().stream().collect(Collectors.groupingBy(LiveExecutor::host, Collectors.counting()));
        Predicate<LiveExecutor> itself = excluded::containsKey;
        Predicate<LiveExecutor> withHost =
                itself.or(worker -> perHost.getOrDefault(worker.host(), 0L) >= policy.executorsPerHost());
        Predicate<LiveExecutor> avoided = Stream.of(withHost, itself)
                .filter(rule -> !cluster.all().stream().allMatch(rule))
                .findFirst()
                .orElse(worker -> false);
        cluster.all().forEach(worker -> cluster.setAvoided(worker, avoided.test(worker)));
        nextPardonMillis = excluded.values().stream().min(Long::compare).orElse(DelayScheduling.NEVER);
        return nextPardonMillis;
    }
}
