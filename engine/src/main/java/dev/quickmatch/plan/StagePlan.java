package dev.quickmatch.plan;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What every task of a stage does.
 *
 * @param steps each after its inputs; the last one's records go to the output
 */
public record StagePlan(List<Step> steps, Output output) implements Serializable {

    /**
     * One node of the lineage.
     *
     * @param inputs indexes into the plan's steps
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    public record Step(int rdd, int partitions, String callSite, Op op, int[] inputs) implements Serializable {}

    /** Sees the partitions that a task computes or reads. */
    public interface Visitor {
        /** Returns whether to go on to what this partition is computed from. */
        boolean visit(Step step, int partition);
    }

    public Step last() {
        return steps.get(steps.size() - 1);
    }

    /** Visits each partition behind one of the stage's, once, nearest first along each path. */
    public void walk(int partition, Visitor visitor) {
        Deque<Long> pending = null;
        Set<Long> seen = null;
        int index = steps.size() - 1;
        int at = partition;
        while (true) {
            Step step = steps.get(index);
            if ((seen == null || seen.add(place(index, at))) && visitor.visit(step, at) && step.inputs().length > 0) {
                Op op = step.op();
                if (op instanceof Op.Union union) {
                    int input = union.inputOf(at);
                    at -= union.starts().get(input);
                    index = step.inputs()[input];
                    continue;
                } else if (step.inputs().length == 1 && !(op instanceof Op.Gather || op instanceof Op.Compute)) {
                    index = step.inputs()[0];
                    continue;
                }
                // Most plans never fork, and are walked without these.
                pending = pending == null ? new ArrayDeque<>() : pending;
                seen = seen == null ? new HashSet<>() : seen;
                for (int input = step.inputs().length - 1; input >= 0; input--) {
                    int[] parts = op.partitionsOf(input, at);
                    for (int i = parts.length - 1; i >= 0; i--) {
                        pending.push(place(step.inputs()[input], parts[i]));
                    }
                }
            }
            if (pending == null || pending.isEmpty()) {
                return;
            }
            long place = pending.pop();
            index = (int) (place >>> 32);
            at = (int) place;
        }
    }

    /** The shuffles that the stage reads, without those that it needs only to compute steps that are at hand. */
    public List<Integer> shufflesNeeded(Predicate<Step> isAtHand) {
        List<Integer> shuffles = new ArrayList<>();
        BitSet needed = new BitSet();
        for (int index = steps.size() - 1; index >= 0; index = needed.previousSetBit(index - 1)) {
            Step step = steps.get(index);
            if (isAtHand.test(step)) {
                continue;
            }
            if (step.op() instanceof Op.ReadShuffle read) {
                shuffles.add(read.shuffle());
            }
            for (int input : step.inputs()) {
                needed.set(input);
            }
        }
        return shuffles;
    }

    private static long place(int step, int partition) {
        return (long) step << 32 | partition;
    }
}
