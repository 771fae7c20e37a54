package dev.quickmatch.scheduler;

import dev.quickmatch.config.SchedulerKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps tasks away from executors and hosts that keep failing, for a while. An executor is blamed only for what a
 * program's own bug cannot explain: a task that then succeeded elsewhere, or output that could not be fetched. Those
 * that the cluster is about to take away are avoided too. If nothing else is left, the avoided executors are used after all.
 */
final class ExecutorExclusion {
    private final SchedulerPolicy.Exclusion policy;
    private final LiveExecutors executors;
    private final Consumer<Command> commands;
    private final Map<LiveExecutor, Integer> failureCounts = new HashMap<>();
    private final List<LiveExecutor> toExclude = new ArrayList<>();

    /** Until when each executor is avoided. One that has since been lost still counts against its host. */
    private final Map<LiveExecutor, Long> excluded = new LinkedHashMap<>();

    final Set<String> drainingHosts = new HashSet<>();

    /** The executors that the cluster will take away, though their hosts stay. */
    final Set<String> drainingExecutors = new HashSet<>();

    private long nextExpiryMillis = DelayScheduling.NEVER;
    private boolean changed;

    ExecutorExclusion(SchedulerPolicy.Exclusion policy, LiveExecutors executors, Consumer<Command> commands) {
        this.policy = policy;
        this.executors = executors;
        this.commands = commands;
    }

    void recordFailure(LiveExecutor executor) {
        if (policy.enabled()
                && executors.find(executor.id()) != null
                && failureCounts.merge(executor, 1, Integer::sum) >= policy.failuresPerExecutor()) {
            failureCounts.remove(executor);
            toExclude.add(executor);
            changed = true;
        }
    }

    void setDraining(String host, boolean draining) {
        changed |= draining ? drainingHosts.add(host) : drainingHosts.remove(host);
    }

    /** Returns whether that is news. */
    boolean drain(String executor, boolean draining) {
        boolean news = draining ? drainingExecutors.add(executor) : drainingExecutors.remove(executor);
        changed |= news;
        return news;
    }

    boolean drainsAny() {
        return !drainingHosts.isEmpty() || !drainingExecutors.isEmpty();
    }

    boolean isDraining(LiveExecutor executor) {
        return drainingHosts.contains(executor.host()) || drainingExecutors.contains(executor.id());
    }

    /** Call it when an executor has come or gone. */
    void executorsChanged() {
        failureCounts.keySet().removeIf(executor -> executors.find(executor.id()) == null);
        changed |= !excluded.isEmpty() || drainsAny();
    }

    /**
     * Sets which executors are avoided now. Returns when it should be called again, or {@link DelayScheduling#NEVER}.
     */
    long apply(long nowMillis) {
        if (!changed && nowMillis < nextExpiryMillis) {
            return nextExpiryMillis;
        }
        changed = false;
        excluded.values().removeIf(until -> until <= nowMillis);
        for (LiveExecutor executor : toExclude) {
            if (excluded.put(executor, nowMillis + policy.timeoutMillis()) == null
                    && executors.all().size() > 1) {
                commands.accept(new Command.Warn("Executor " + executor.id() + " (" + executor.host()
                        + ") keeps failing where others do not, and is avoided for " + policy.timeoutMillis() / 1000
                        + " s (" + SchedulerKeys.EXCLUSION_TIMEOUT.key() + ")."));
            }
        }
        toExclude.clear();
        Map<String, Long> perHost =
                excluded.keySet().stream().collect(Collectors.groupingBy(LiveExecutor::host, Collectors.counting()));
        Predicate<LiveExecutor> itself = excluded::containsKey;
        Predicate<LiveExecutor> withHost =
                itself.or(executor -> perHost.getOrDefault(executor.host(), 0L) >= policy.executorsPerHost());
        Predicate<LiveExecutor> draining = this::isDraining;
        Predicate<LiveExecutor> avoided = Stream.of(withHost.or(draining), itself.or(draining), withHost, itself)
                .filter(rule -> !executors.all().stream().allMatch(rule))
                .findFirst()
                .orElse(executor -> false);
        executors.all().forEach(executor -> executors.setAvoided(executor, avoided.test(executor)));
        nextExpiryMillis = excluded.values().stream().min(Long::compare).orElse(DelayScheduling.NEVER);
        return nextExpiryMillis;
    }
}
