package dev.quickmatch.driver.provider;

import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** The executor failures that an application may have before its provider gives up. One thread at a time. */
public final class FailureBudget {
    /** How the reason for giving up begins. */
    public static final String SPENT = "Executor failures reached the limit of ";

    private final Settings settings;
    private final long validMillis;
    private final Deque<Long> failedAtMillis = new ArrayDeque<>();
    private int mostWanted;

    public FailureBudget(Settings settings) {
        this.settings = settings;
        this.validMillis = settings.find(AllocationKeys.FAILURE_VALIDITY)
                .map(Duration::toMillis)
                .orElse(Long.MAX_VALUE);
    }

    /** Unless it is set, the limit follows the most executors that were ever wanted. */
    public void wanted(int executors) {
        mostWanted = Math.max(mostWanted, executors);
    }

    /**
     * Counts a failure. If it is one too many, returns why the application fails.
     *
     * @param executor its id, and where it ran
     */
    public Optional<String> spend(String executor, String reason, long nowMillis) {
        while (!failedAtMillis.isEmpty() && nowMillis - failedAtMillis.element() >= validMillis) {
            failedAtMillis.remove();
        }
        failedAtMillis.add(nowMillis);
        int limit = settings.maxExecutorFailures(mostWanted);
        return failedAtMillis.size() < limit
                ? Optional.empty()
                : Optional.of(SPENT + limit + " (" + Keys.MAX_EXECUTOR_FAILURES.key() + "). The last was executor "
                        + executor + ": " + reason);
    }
}
