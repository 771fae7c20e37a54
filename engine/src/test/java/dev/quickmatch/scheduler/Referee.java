package dev.quickmatch.scheduler;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.ShippedPlan;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StagePlan;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.shuffle.MapOutputs;
import dev.quickmatch.storage.BlockId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Holds the scheduler to its promises. It sees only what the scheduler was told and what it commanded, keeps books of
 * its own, and throws at the first broken promise.
 */
final class Referee {
    private record Launched(String executor, Task task, StageDefinition stage) {}

    private static final class JobBook {
        final int stage;
        final BitSet unfinished;

        /** By partition: the task that has leave to commit, and has not been reported failed or lost. */
        final Map<Integer, Long> committers = new HashMap<>();

        Command outcome;
        boolean quiet;
        int running;

        JobBook(Stage stage, BitSet partitions) {
            this.stage = stage.id();
            this.unfinished = partitions;
        }
    }

    private static final class ExecutorBook {
        final Map<Integer, StageDefinition> definitions = new HashMap<>();
        final Set<Long> tasks = new HashSet<>();
        int slots;
    }

    /** No wait for a better place is longer. */
    private static final long MOST_IDLE_MILLIS = 3 * SimulatedCluster.WAIT_MILLIS;

    private final Map<String, ExecutorBook> executors = new HashMap<>();
    private final Map<Long, Launched> running = new HashMap<>();
    private final Map<Integer, JobBook> jobs = new HashMap<>();
    private final Map<Integer, JobBook> jobOfStage = new HashMap<>();

    /** The executors that have reported each map output. */
    private final Map<BlockId, List<String>> reported = new HashMap<>();

    private final Set<Long> killed = new HashSet<>();
    private final Set<String> merged = new HashSet<>();
    private final Set<String> owed = new HashSet<>();
    private final Set<StageDefinition> checked = Collections.newSetFromMap(new IdentityHashMap<>());

    /** By run: the shuffles that its tasks have missed, which no cache can be trusted to cover. */
    private final Map<Integer, Set<Integer>> missed = new HashMap<>();

    private int openJobs;
    private int unexplainedLosses;
    private long busyMillis;

    /** Call it before each event. */
    void timePassed(long nowMillis) {
        if (openJobs == 0 || executors.isEmpty() || unexplainedLosses > 0 || !running.isEmpty()) {
            busyMillis = nowMillis;
        }
        check(nowMillis - busyMillis <= MOST_IDLE_MILLIS, "every slot is idle while a job waits");
    }

    void executorAdded(String id, int slots) {
        executors.computeIfAbsent(id, absent -> new ExecutorBook()).slots = slots;
    }

    void lossExplained() {
        unexplainedLosses--;
    }

    void executorLost(String id) {
        unexplainedLosses++;
        ExecutorBook lost = executors.get(id);
        if (lost != null) {
            List.copyOf(lost.tasks).forEach(task -> taskEnded(task, null));
            executors.remove(id);
            checked.clear();
        }
    }

    void jobSubmitted(int job, Stage stage, BitSet partitions) {
        jobs.put(job, new JobBook(stage, (BitSet) partitions.clone()));
        jobOfStage.put(stage.id(), jobs.get(job));
        openJobs++;
    }

    /** The outcome is null if the executor was lost. */
    void taskEnded(long task, TaskOutcome outcome) {
        Launched ended = running.remove(task);
        if (ended == null) {
            return;
        }
        executors.get(ended.executor()).tasks.remove(task);
        JobBook job = jobOfStage.get(ended.stage().stageId());
        if (outcome instanceof TaskOutcome.MissedShuffleInput miss && !killed.contains(task)) {
            missed.computeIfAbsent(ended.task().run(), absent -> new HashSet<>())
                    .add(miss.shuffle());
            checked.clear();
        }
        killed.remove(task);
        boolean succeeded = outcome instanceof TaskOutcome.Succeeded;
        if (job != null) {
            job.running--;
            if (!succeeded) {
                job.committers.remove(ended.task().partition(), task);
            }
        } else if (succeeded) {
            int shuffle = ((Output.WriteShuffle) plan(ended.stage()).output()).shuffle();

            reported.computeIfAbsent(new BlockId(shuffle, ended.task().partition()), absent -> new ArrayList<>(1))
                    .add(ended.executor());
        }
    }

    /** Every block fits here, so no task reports a block's update as its own. */
    void blockComputed(long task, String update) {
        if (running.containsKey(task)) {
            owed.add(update);
        }
    }

    void handedOver(ToExecutor.HandOver order, Map<Integer, Peer> holders) {
        holders.forEach((shuffle, holder) -> order.maps()
                .get(shuffle)
                .forEach(map -> reported.get(new BlockId(shuffle, map)).add(holder.executorId())));
    }

    boolean sawAMiss() {
        return !missed.isEmpty();
    }

    void commitAllowed(long task) {
        Launched asker = running.get(task);
        check(asker != null, "a task that was reported ended or lost may commit");
        JobBook job = jobOfStage.get(asker.stage().stageId());
        check(job.outcome == null, "a task of an ended job may commit");
        check(
                job.committers.computeIfAbsent(asker.task().partition(), absent -> task) == task,
                "two attempts may commit");
    }

    void commanded(Command command) {
        if (command instanceof Command.Send send && send.message() instanceof ToExecutor.Launch launch) {
            launched(send.executor(), launch);
        } else if (command instanceof Command.Send send
                && send.message() instanceof ToExecutor.ForgetStage forget
                && executors.containsKey(send.executor())) {
            executors.get(send.executor()).definitions.remove(forget.run());
        } else if (command instanceof Command.Send send && send.message() instanceof ToExecutor.Kill kill) {
            killed.add(kill.task());
        } else if (command instanceof Command.Retire retire) {
            retired(retire.executor());
        } else if (command instanceof Command.Accumulate accumulate) {
            accumulate
                    .updates()
                    .forEach(update -> check(merged.add(new String(update, UTF_8)), "an update counts twice"));
        } else if (command instanceof Command.Result result) {
            returned(jobs.get(result.job()), result);
        } else if (command instanceof Command.JobSucceeded succeeded) {
            check(jobs.get(succeeded.job()).unfinished.isEmpty(), "a job succeeds without all its results");
            ended(jobs.get(succeeded.job()), command);
        } else if (command instanceof Command.JobFailed failed) {
            ended(jobs.get(failed.job()), command);
        } else if (command instanceof Command.AllTasksEnded quiet) {
            JobBook job = jobs.get(quiet.job());
            check(job.outcome != null && !job.quiet && job.running == 0, "a job is quiet early, or twice");
            job.quiet = true;
        }
    }

    /** Call it when nothing more can happen. Returns each job's outcome. */
    Map<Integer, Command> close() {
        check(jobs.values().stream().allMatch(job -> job.outcome != null), "a job hangs");
        check(jobs.values().stream().allMatch(job -> job.quiet), "a job is never quiet");
        check(running.isEmpty(), "a task never ends");
        check(merged.containsAll(owed), "a cached partition's update never counts");
        check(
                executors.values().stream().allMatch(executor -> executor.definitions.isEmpty()),
                "an executor keeps a stage");
        return jobs.entrySet().stream().collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().outcome));
    }

    private void retired(String id) {
        ExecutorBook executor = executors.remove(id);
        check(executor != null && executor.tasks.isEmpty(), "an executor is released that is busy, or gone");
        checked.clear();
        // After a miss, a task may have been told of outputs that the scheduler has since given up.
        running.forEach((task, launched) -> check(
                killed.contains(task)
                        || launched.stage().shuffles().stream()
                                .flatMap(outputs -> outputs.holders().stream())
                                .noneMatch(holder -> holder.executorId().equals(id))
                        || !missed.isEmpty(),
                "an executor is released from which a task may fetch"));
    }

    private void launched(String id, ToExecutor.Launch launch) {
        ExecutorBook executor = executors.get(id);
        check(executor != null, "a task goes to a lost executor");
        launch.stages().forEach(stage -> executor.definitions.put(stage.run(), stage));
        for (Task task : launch.tasks()) {
            StageDefinition stage = executor.definitions.get(task.run());
            check(stage != null, "a task comes without its stage");
            check(executor.tasks.add(task.id()) && executor.tasks.size() <= executor.slots, "a slot is overbooked");
            running.put(task.id(), new Launched(id, task, stage));
            JobBook job = jobOfStage.get(stage.stageId());
            if (job != null) {
                check(
                        job.outcome == null && job.unfinished.get(task.partition()),
                        "a task runs that its job does not need");
                job.running++;
            }
            if (checked.add(stage)) {
                checkInputs(stage);
            }
        }
    }

    /** What lies behind a cached RDD may be missing, since the cache may cover it. */
    private void checkInputs(StageDefinition stage) {
        List<Integer> needed =
                plan(stage).shufflesNeeded(step -> stage.persisted().containsKey(step.rdd()));
        needed.addAll(missed.getOrDefault(stage.run(), Set.of()));
        for (MapOutputs outputs : stage.shuffles()) {
            for (int map = 0; map < outputs.holderOfMap().length; map++) {
                int index = outputs.holderOfMap()[map];
                String holder = index < 0 ? null : outputs.holders().get(index).executorId();
                check(holder != null || !needed.contains(outputs.shuffle()), "a task runs before its inputs");
                if (holder != null) {
                    check(
                            executors.containsKey(holder)
                                    || outputs.holders().get(index).isStored(),
                            "a task is sent to fetch from a lost executor");
                    check(
                            reported.getOrDefault(new BlockId(outputs.shuffle(), map), List.of())
                                    .contains(holder),
                            "a task is sent to fetch what was never written");
                    check(
                            merged.contains("shuffle " + outputs.shuffle() + "." + map),
                            "a map task's update has not counted");
                }
            }
        }
    }

    private void returned(JobBook job, Command.Result result) {
        check(job.outcome == null && job.unfinished.get(result.partition()), "a result comes late, or twice");
        job.unfinished.clear(result.partition());
        check(merged.contains("stage " + job.stage + "." + result.partition()), "a result comes before its update");
        Long source = Long.valueOf(new String(result.chunks().get(0), UTF_8));
        check(source.equals(job.committers.get(result.partition())), "a result is not the committed attempt's");
    }

    private void ended(JobBook job, Command outcome) {
        check(job.outcome == null, "a job ends twice");
        job.outcome = outcome;
        openJobs--;
    }

    private static StagePlan plan(StageDefinition stage) {
        return ((ShippedPlan.Direct) stage.plan()).plan();
    }

    private static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
