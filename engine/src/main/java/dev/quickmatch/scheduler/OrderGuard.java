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
import java.util.stream.IntStream;

/**
 * Keeps a recovery from mixing two orders of the same records. A table that had to split early may give another order
 * when it is recomputed. That matters only to an op that goes by position, such as {@code repartition}.
 */
final class OrderGuard {
    /** The tables whose order a rerun may not repeat. Nearly always there are none, and nothing more is done. */
    private final Set<Integer> unrepeatable = new HashSet<>();

    /** The ops by position whose stored output may already be mixed. */
    private final Set<Integer> spoilt = new HashSet<>();

    void markUnrepeatable(Stage stage) {
        for (StagePlan.Step step : stage.plan().steps()) {
            if (step.op() instanceof Op.Combine || step.op() instanceof Op.Group || step.op() instanceof Op.Join) {
                unrepeatable.add(step.rdd());
            }
        }
    }

    /** Why a job that has ended cannot be trusted, if it cannot. */
    Optional<String> checkEndedJob(Stage result, boolean recovered) {
        if (unrepeatable.isEmpty()) {
            return Optional.empty();
        }
        Set<Integer> uncertain = new HashSet<>();
        // Those of them whose tables each job computes anew.
        Set<Integer> volatileOrder = new HashSet<>();
        Optional<String> objection = Optional.empty();
        for (Stage stage : ancestry(result)) {
            List<StagePlan.Step> steps = stage.plan().steps();
            for (int index = 0; index < steps.size(); index++) {
                StagePlan.Step step = steps.get(index);
                IntStream inputs = step.op() instanceof Op.ReadShuffle read
                        ? IntStream.of(
                                stage.parent(read.shuffle()).plan().last().rdd())
                        : Arrays.stream(step.inputs())
                                .map(input -> steps.get(input).rdd());
                if (unrepeatable.contains(step.rdd()) || inputs.anyMatch(uncertain::contains)) {
                    uncertain.add(step.rdd());
                    if (recovered && stage.attributes(index).byPosition) {
                        spoilt.add(step.rdd());
                    }
                }
                if (unrepeatable.contains(step.rdd())
                        || Arrays.stream(step.inputs())
                                .anyMatch(input ->
                                        volatileOrder.contains(steps.get(input).rdd()))) {
                    if (stage.attributes(index).sharesOrder) {
                        spoilt.add(step.rdd());
                    }
                    if (stage.attributes(index).level == null) {
                        volatileOrder.add(step.rdd());
                    }
                }
                if (spoilt.contains(step.rdd()) && objection.isEmpty()) {
                    objection = Optional.of("Job aborted: " + step.callSite()
                            + " depends on the order of its input, which is computed more than once, and a shortage of memory"
                            + " made that order unrepeatable. Checkpoint its input, or give executors more memory.");
                }
            }
        }
        return objection;
    }

    /** Parents first. */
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
