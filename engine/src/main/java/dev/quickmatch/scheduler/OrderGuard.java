package dev.quickmatch.scheduler;

import dev.quickmatch.plan.Op;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StagePlan;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Fails a job whose answer may mix two orders of the same records.
 *
 * <p>A recomputed partition normally has its records in the same order. The exception is a hash table (of a combine, a
 * group or a join) that ran short of memory and split before its limit: the next run may not, and then gives another
 * order. That matters only to an op that goes by position, such as {@code repartition}:
 *
 * <pre>
 * pairs.reduceByKey(f).repartition(2)
 *
 * first run:  the table gives a, b    a goes to reducer 0, b to reducer 1
 *             reducer 0 reads a, and then the map output is lost
 * rerun:      the table gives b, a    b goes to reducer 0, a to reducer 1
 *             reducer 1 reads a, so the answer has a twice, and no b
 * </pre>
 *
 * <p>The parts of a {@code randomSplit} run that risk without any loss, since each computes their input anew unless it
 * is persisted.
 */
final class OrderGuard {
    /** The RDDs whose tables may give another order in a rerun. Nearly always there are none. */
    private final Set<Integer> unrepeatableTables = new HashSet<>();

    /** The RDDs whose output may mix two orders. It may be stored, so every later job that uses one fails too. */
    private final Set<Integer> mixedRdds = new HashSet<>();

    /** A task of the stage had to split a table early. It does not say which, so all of the stage's tables count. */
    void markUnrepeatable(Stage stage) {
        for (StagePlan.Step step : stage.plan().steps()) {
            if (step.op() instanceof Op.Combine || step.op() instanceof Op.Group || step.op() instanceof Op.Join) {
                unrepeatableTables.add(step.rdd());
            }
        }
    }

    /**
     * Returns the error of a job whose answer cannot be trusted. Call it for failed jobs too, since later jobs may read
     * what they have stored.
     *
     * @param recovered whether something was lost or recomputed while the job ran
     */
    Optional<String> checkEndedJob(Stage result, boolean recovered) {
        if (unrepeatableTables.isEmpty()) {
            return Optional.empty();
        }
        Collection<Stage> stages = ancestry(result);
        if (recovered) {
            markMixedByRecovery(stages);
        }
        markMixedBetweenSplitParts(stages);
        return stages.stream()
                .flatMap(stage -> stage.plan().steps().stream())
                .filter(step -> mixedRdds.contains(step.rdd()))
                .findFirst()
                .map(step -> "Job aborted: " + step.callSite()
                        + " depends on the order of its input, which is computed more than once, and a shortage of memory"
                        + " made that order unrepeatable. Checkpoint its input, or give executors more memory.");
    }

    /** A recovery may recompute anything, so each op by position that follows an unrepeatable table is at risk. */
    private void markMixedByRecovery(Collection<Stage> stages) {
        Set<Integer> mayReorder = new HashSet<>();
        for (Stage stage : stages) {
            List<StagePlan.Step> steps = stage.plan().steps();
            for (int index = 0; index < steps.size(); index++) {
                StagePlan.Step step = steps.get(index);
                if (unrepeatableTables.contains(step.rdd())
                        || hasInputAmong(mayReorder, stage, step)
                        || readsShuffleOf(mayReorder, stage, step)) {
                    mayReorder.add(step.rdd());
                    if (stage.attributes(index).byPosition) {
                        mixedRdds.add(step.rdd());
                    }
                }
            }
        }
    }

    /**
     * Each part of a split computes the table again, unless a shuffle or a persisted RDD between them keeps one order.
     */
    private void markMixedBetweenSplitParts(Collection<Stage> stages) {
        Set<Integer> mayReorderInEachJob = new HashSet<>();
        for (Stage stage : stages) {
            List<StagePlan.Step> steps = stage.plan().steps();
            for (int index = 0; index < steps.size(); index++) {
                StagePlan.Step step = steps.get(index);
                if (unrepeatableTables.contains(step.rdd()) || hasInputAmong(mayReorderInEachJob, stage, step)) {
                    if (stage.attributes(index).sharesOrder) {
                        mixedRdds.add(step.rdd());
                    }
                    if (stage.attributes(index).level == null) {
                        mayReorderInEachJob.add(step.rdd());
                    }
                }
            }
        }
    }

    /** Whether the step reads one of the RDDs within its stage. */
    private static boolean hasInputAmong(Set<Integer> rdds, Stage stage, StagePlan.Step step) {
        return Arrays.stream(step.inputs())
                .anyMatch(input -> rdds.contains(stage.plan().steps().get(input).rdd()));
    }

    /** Whether the step reads one of the RDDs through a shuffle. */
    private static boolean readsShuffleOf(Set<Integer> rdds, Stage stage, StagePlan.Step step) {
        return step.op() instanceof Op.ReadShuffle read
                && rdds.contains(stage.parent(read.shuffle()).plan().last().rdd());
    }

    /** The stage and all stages behind it, parents first. */
    private static Collection<Stage> ancestry(Stage result) {
        Map<Integer, Stage> stages = new TreeMap<>();
        Deque<Stage> pending = new ArrayDeque<>(List.of(result));
        while (!pending.isEmpty()) {
            Stage stage = pending.pop();
            if (stages.put(stage.id(), stage) == null) {
                stage.plan().shufflesNeeded(step -> false).forEach(shuffle -> pending.push(stage.parent(shuffle)));
            }
        }
        return stages.values();
    }
}
