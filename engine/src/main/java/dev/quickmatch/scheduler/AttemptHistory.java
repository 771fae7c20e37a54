package dev.quickmatch.scheduler;

import dev.quickmatch.protocol.Failure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of a partition that needed more than one attempt. */
final class AttemptHistory {
    /** One failure. Its cause is null if the executor was lost. */
    record Strike(
            LiveExecutor worker, String reason, @Nullable Failure cause) {}

    /** Those since the partition last succeeded. The later ones often follow from the first. */
    final List<Strike> strikes = new ArrayList<>(0);

    /** The executors that were lost while they ran it, for reasons that are not known yet. */
    final List<LiveExecutor> doubts = new ArrayList<>(0);

    int lastNumber;
    int blockMisses;

    List<LiveExecutor> threwOn() {
        return strikes.stream()
                .filter(strike -> strike.cause() != null)
                .map(Strike::worker)
                .distinct()
                .toList();
    }

    /** Whether the reasons that are still to come decide if it may be tried again. */
    boolean awaitsVerdict(int maxFailures) {
        return !doubts.isEmpty() && strikes.size() + doubts.size() >= maxFailures;
    }

    /** A first retry takes any slot. Later ones, and a last one, wait for an executor that has not been tried. */
    @Nullable
    LiveExecutor placeForRetry(LiveExecutors cluster, int maxFailures) {
        List<LiveExecutor> tried = threwOn();
        LiveExecutor untried = cluster.findFree(worker -> !tried.contains(worker));
        boolean triedAll = tried.stream().filter(worker -> !worker.avoided).count() >= cluster.usableWorkers();
        boolean mayRepeat = triedAll || (strikes.size() == 1 && maxFailures > 2);
        return untried == null && mayRepeat ? cluster.findFree(worker -> true) : untried;
    }
}
