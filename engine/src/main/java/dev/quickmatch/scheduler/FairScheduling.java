package dev.quickmatch.scheduler;

import dev.quickmatch.config.Pool;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives out free slots one at a time, each to the pool and then the stage that has least of its share. */
final class FairScheduling {
    /** Launches at most one task of a stage, and returns whether it did. */
    interface Offer {
        boolean launchOne(StageRun run);
    }

    private static final class PoolShare {
        final Pool pool;

        /** The stages that may still take a slot, in the order of their jobs. */
        final List<StageRun> runs = new ArrayList<>();

        int running;

        PoolShare(Pool pool) {
            this.pool = pool;
        }

        /**
         * The pool with the lowest value gets the next slot. It is below zero while the pool lacks its minimum share.
         */
        double usedShare() {
            return running < pool.minShare()
                    ? (double) running / pool.minShare() - 1
                    : (double) running / pool.weight();
        }

        StageRun nextRun() {
            return pool.fair() ? Collections.min(runs, Comparator.comparingInt(run -> run.occupiedSlots)) : runs.get(0);
        }
    }

    private FairScheduling() {}

    static void assign(Collection<StageRun> runnable, Map<String, Pool> pools, LiveExecutors executors, Offer offer) {
        Map<String, PoolShare> shares = new LinkedHashMap<>();
        for (StageRun run : runnable) {
            String name = run.properties().getOrDefault(Pool.PROPERTY, Pool.DEFAULT_NAME);
            PoolShare share =
                    shares.computeIfAbsent(name, absent -> new PoolShare(pools.getOrDefault(name, Pool.UNCONFIGURED)));
            share.running += run.occupiedSlots;
            if (run.hasWaitingTasks()) {
                share.runs.add(run);
            }
        }
        while (executors.hasFreeSlot()) {
            shares.values().removeIf(share -> share.runs.isEmpty());
            if (shares.isEmpty()) {
                return;
            }
            PoolShare share = Collections.min(shares.values(), Comparator.comparingDouble(PoolShare::usedShare));
            StageRun run = share.nextRun();
            if (offer.launchOne(run)) {
                share.running++;
            } else {
                share.runs.remove(run);
            }
        }
    }
}
