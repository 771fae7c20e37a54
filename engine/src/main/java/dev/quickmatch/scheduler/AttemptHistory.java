package dev.quickmatch.scheduler;

import dev.quickmatch.protocol.Failure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of a partition that needed more than one attempt. */
final class AttemptHistory {
    /** One failure. Its cause is null if the executor was lost. */
    record FailedAttempt(
            LiveExecutor executor, String reason, @Nullable Failure cause) {}

    /** The failures since the partition last succeeded. The later ones often follow from the first. */
    final List<FailedAttempt> failures = new ArrayList<>(0);

    /** The executors that were lost while they ran the partition, for reasons that are not known yet. */
    final List<LiveExecutor> unexplainedLosses = new ArrayList<>(0);

    int lastNumber;
    int blockMisses;

    List<LiveExecutor> threwOn() {
        return failures.stream()
                .filter(failure -> failure.cause() != null)
                .map(FailedAttempt::executor)
                .distinct()
                .toList();
    }

    /** Whether the partition would be out of attempts if its unexplained losses all turned out to be failures. */
    boolean needsLossReason(int maxFailures) {
        return !unexplainedLosses.isEmpty() && failures.size() + unexplainedLosses.size() >= maxFailures;
    }

    /** A first retry takes any slot. Later ones, and a last one, wait for an executor that has not been tried. */
    @Nullable
    LiveExecutor placeForRetry(LiveExecutors executors, int maxFailures) {
        List<LiveExecutor> tried = threwOn();
        LiveExecutor untried = executors.findFree(executor -> !tried.contains(executor));
        boolean triedAll = tried.stream().filter(executor -> !executor.avoided).count() >= executors.usableCount();
        boolean mayRepeat = triedAll || (failures.size() == 1 && maxFailures > 2);
        return untried == null && mayRepeat ? executors.findFree(executor -> true) : untried;
    }
}
