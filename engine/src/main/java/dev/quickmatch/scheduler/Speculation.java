package dev.quickmatch.scheduler;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** Finds the tasks of one stage that take much longer than the others did, and gives each one copy. */
final class Speculation {
    private final SchedulerPolicy.Speculation policy;
    private final int quorum;
    private final List<Long> durations = new ArrayList<>();

    /** The attempts that have no copy, the oldest first. Some may have ended. */
    private final Deque<TaskAttempt> watched = new ArrayDeque<>();

    /** The attempts that have succeeded since the last {@link #observe}, which brings the time for their durations. */
    private final List<TaskAttempt> succeeded = new ArrayList<>();

    private int sortedDurations;
    private long limitMillis;

    Speculation(SchedulerPolicy.Speculation policy, int tasks) {
        this.policy = policy;
        this.quorum = Math.max(1, (int) (policy.quantile() * tasks));
        this.limitMillis = policy.thresholdMillis();
    }

    void started(TaskAttempt attempt) {
        watched.add(attempt);
    }

    void succeeded(TaskAttempt attempt) {
        succeeded.add(attempt);
    }

    void observe(long nowMillis) {
        succeeded.forEach(attempt -> durations.add(nowMillis - attempt.startMillis));
        succeeded.clear();
        // Sorting again after each tenth of growth keeps the cost near linear.
        if (durations.size() >= quorum && durations.size() > sortedDurations + sortedDurations / 10) {
            durations.sort(null);
            sortedDurations = durations.size();
            long typical = durations.get(durations.size() / 2);
            limitMillis = Math.max(policy.minRuntimeMillis(), (long) (policy.multiplier() * (double) typical));
        }
    }

    /** How many slow attempts have no copy yet. */
    long due(long nowMillis) {
        return watched.stream()
                .takeWhile(attempt -> nowMillis - attempt.startMillis >= limitMillis)
                .filter(attempt -> attempt.active)
                .count();
    }

    /** Launches what copies it can. Returns when the next task will count as slow, or {@link DelayScheduling#NEVER}. */
    long copy(long nowMillis, LiveExecutors executors, DelayScheduling.Launcher launcher) {
        for (Iterator<TaskAttempt> oldest = watched.iterator();
                limitMillis != DelayScheduling.NEVER && oldest.hasNext() && executors.hasFreeSlot(); ) {
            TaskAttempt slow = oldest.next();
            if (!slow.active) {
                oldest.remove();
                continue;
            }
            if (nowMillis - slow.startMillis < limitMillis) {
                return slow.startMillis + limitMillis;
            }
            boolean oneHost = executors.usableHosts() == 1;
            LiveExecutor other = executors.findFree(executor ->
                    oneHost ? executor != slow.executor : !executor.host().equals(slow.executor.host()));
            if (other != null) {
                oldest.remove();
                launcher.launch(slow.partition, other);
            }
        }
        return DelayScheduling.NEVER;
    }
}
