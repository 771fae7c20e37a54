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

    private static final class Claim {
        final Pool pool;

        /** The stages that may still take a slot, in the order of their jobs. */
        final List<StageRun> runs = new ArrayList<>();

        int running;

        Claim(Pool pool) {
            this.pool = pool;
        }

        /** Below zero while the pool lacks its minimum, so that such pools come first. */
        double served() {
            return running < pool.minShare()
                    ? (double) running / pool.minShare() - 1
                    : (double) running / pool.weight();
        }

        StageRun neediest() {
            return pool.fair() ? Collections.min(runs, Comparator.comparingInt(run -> run.occupiedSlots)) : runs.get(0);
        }
    }

    private FairScheduling() {}

    static void assign(Collection<StageRun> runnable, Map<String, Pool> pools, LiveExecutors cluster, Offer offer) {
        Map<String, Claim> claims = new LinkedHashMap<>();
        for (StageRun run : runnable) {
            String name = run.properties().getOrDefault(Pool.PROPERTY, Pool.DEFAULT_NAME);
            Claim claim =
                    claims.computeIfAbsent(name, absent -> new Claim(pools.getOrDefault(name, Pool.UNCONFIGURED)));
            claim.running += run.occupiedSlots;
            if (run.hasWaitingTasks()) {
                claim.runs.add(run);
            }
        }
        while (cluster.hasFreeSlot()) {
            claims.values().removeIf(claim -> claim.runs.isEmpty());
            if (claims.isEmpty()) {
                return;
            }
            Claim claim = Collections.min(claims.values(), Comparator.comparingDouble(Claim::served));
            StageRun run = claim.neediest();
            if (offer.launchOne(run)) {
                claim.running++;
            } else {
                claim.runs.remove(run);
            }
        }
    }
}
