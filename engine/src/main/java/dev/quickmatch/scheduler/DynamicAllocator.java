package dev.quickmatch.scheduler;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Dynamic allocation: how many executors to want, and where. While tasks wait, the target rises by 1, 2, 4 and so on,
 * so that a short stage asks for few. It falls at once to what the tasks need, which withdraws requests.
 *
 * <p>It is not told when tasks start or end. It looks at the {@link ActiveJobs} a few times a second, and so adds no
 * cost to a task.
 */
final class DynamicAllocator {
    static final long REVIEW_MILLIS = 200;

    /** Counting waiting tasks by the host of their input walks the plan for each task, so it is done less often. */
    private static final long HOST_COUNT_MILLIS = 1000;

    private static final int MAX_TASKS_COUNTED = 10_000;

    private final AllocationPolicy policy;
    private final ActiveJobs activeJobs;
    private final LiveExecutors executors;
    private final IdleExecutorPolicy idlePolicy;
    private final Consumer<Command> commands;

    private Command.Demand demand;
    private long nextReviewMillis = Long.MIN_VALUE;
    private long nextHostCountMillis = Long.MIN_VALUE;
    private long nextRaiseMillis = DelayScheduling.NEVER;
    private long step = 1;

    /** The initial executors are wanted until this time, or until the first job. */
    private long initialUntilMillis = DelayScheduling.NEVER;

    /** The caller must have asked for the initial executors. */
    DynamicAllocator(
            AllocationPolicy policy,
            ActiveJobs activeJobs,
            LiveExecutors executors,
            IdleExecutorPolicy idlePolicy,
            Consumer<Command> commands) {
        this.policy = policy;
        this.activeJobs = activeJobs;
        this.executors = executors;
        this.idlePolicy = idlePolicy;
        this.commands = commands;
        this.demand = new Command.Demand(policy.initial(), Map.of());
    }

    /** Call it after tasks have been launched. Returns when to call it again, or {@link DelayScheduling#NEVER}. */
    long review(long nowMillis) {
        if (nowMillis < nextReviewMillis) {
            return nextReviewMillis;
        }
        nextReviewMillis = nowMillis + REVIEW_MILLIS;
        Set<StageRun> runnable = activeJobs.runnable();
        initialUntilMillis = Math.min(
                initialUntilMillis,
                nowMillis + (runnable.isEmpty() ? policy.idle().emptyMillis() : 0));
        boolean initial = nowMillis < initialUntilMillis;

        long waiting = runnable.stream().mapToLong(StageRun::waitingTasks).sum();
        long copies =
                runnable.stream().mapToLong(run -> run.copiesDue(nowMillis)).sum();
        long running =
                executors.all().stream().mapToLong(each -> each.attempts.size()).sum();
        // A speculative copy must run on another executor than its original.
        int needed =
                initial ? policy.initial() : Math.max(copies > 0 ? 2 : 0, policy.neededFor(waiting + copies + running));
        demand(target(needed, waiting + copies > 0, nowMillis), runnable, nowMillis);

        long nextIdleMillis = idlePolicy.release(policy.bounded(needed), nowMillis);
        if (!runnable.isEmpty()) {
            return nextReviewMillis;
        }
        return initial ? Math.min(initialUntilMillis, nextIdleMillis) : nextIdleMillis;
    }

    private int target(int needed, boolean backlog, long nowMillis) {
        // An avoided executor takes no task, but its provider counts it.
        int avoided = executors.all().size() - executors.usableCount();
        int ceiling = policy.bounded((long) needed + (backlog ? avoided : 0));
        int target =
                Math.min(ceiling, Math.max(demand.executors(), executors.all().size()));
        if (!backlog || target == ceiling) {
            nextRaiseMillis = DelayScheduling.NEVER;
            step = 1;
            return target;
        }
        if (nextRaiseMillis == DelayScheduling.NEVER) {
            // Without any executor, waiting cannot end the backlog.
            nextRaiseMillis = nowMillis + (target == 0 ? 0 : policy.backlog().firstMillis());
        }
        if (nowMillis >= nextRaiseMillis) {
            target = (int) Math.min(ceiling, target + step);
            step = Math.min(2 * step, Integer.MAX_VALUE);
            nextRaiseMillis = nowMillis + policy.backlog().laterMillis();
        }
        return target;
    }

    private void demand(int target, Set<StageRun> runnable, long nowMillis) {
        boolean lacking = target > executors.all().size();
        if (target == demand.executors() && (!lacking || nowMillis < nextHostCountMillis)) {
            return;
        }
        Map<String, Integer> tasksByHost = new HashMap<>();
        if (lacking) {
            nextHostCountMillis = nowMillis + HOST_COUNT_MILLIS;
            runnable.stream()
                    .flatMap(StageRun::preferencesOfWaiting)
                    .limit(MAX_TASKS_COUNTED)
                    .forEach(task -> task.hosts().forEach(host -> tasksByHost.merge(host, 1, Integer::sum)));
        }
        Command.Demand latest = new Command.Demand(target, tasksByHost);
        if (!latest.equals(demand)) {
            demand = latest;
            commands.accept(latest);
        }
    }
}
