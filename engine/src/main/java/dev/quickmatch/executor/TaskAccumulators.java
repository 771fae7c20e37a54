package dev.quickmatch.executor;

import dev.quickmatch.codec.Codecs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * The copies of accumulators in one task. What they gather while a cached partition is computed belongs to that
 * partition, not to the task: it must count once, however often the partition is recomputed or read.
 */
final class TaskAccumulators {
    private final Queue<MergeableAccumulator<?>> copies = new ConcurrentLinkedQueue<>();

    /**
     * A stack of the updates taken so far: one list for each cached partition that is being computed, above the task's
     * own.
     */
    private final Deque<List<byte[]>> taken = new ArrayDeque<>(List.of(new ArrayList<>(0)));

    private final Codecs codecs;

    TaskAccumulators(Codecs codecs) {
        this.codecs = codecs;
    }

    void add(MergeableAccumulator<?> copy) {
        copies.add(copy);
    }

    void beginBlock() {
        takeAndReset();
        taken.push(new ArrayList<>(0));
    }

    /** The block's updates. If it was not cached they stay with whatever reads it, and this returns none. */
    List<byte[]> endBlock(boolean cached) {
        takeAndReset();
        List<byte[]> updates = taken.pop();
        if (cached) {
            return updates;
        }
        taken.element().addAll(updates);
        return List.of();
    }

    List<byte[]> finish() {
        take();
        return taken.element();
    }

    /** Drops a failed task's accumulators. They may be what filled the heap, so this allocates nothing. */
    void discard() {
        while (!copies.isEmpty()) {
            copies.poll();
        }
        taken.clear();
    }

    /** Copies that claim to be zero are taken too, since Spark never asks and programs' answers can be careless. */
    private void take() {
        copies.forEach(copy -> taken.element().addAll(codecs.encodeOne(copy)));
    }

    private void takeAndReset() {
        take();
        for (MergeableAccumulator<?> copy : copies) {
            copy.reset();
            if (!copy.isZero()) {
                throw new IllegalStateException(copy.getClass().getName() + ".reset() must leave the accumulator zero");
            }
        }
    }
}
