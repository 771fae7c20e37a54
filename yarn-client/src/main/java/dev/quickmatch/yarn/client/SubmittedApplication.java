package dev.quickmatch.yarn.client;

import static java.util.Objects.requireNonNullElse;

import dev.quickmatch.yarn.am.Outcome;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.jspecify.annotations.Nullable;

/** An application that YARN has accepted, as its submitter follows it. Safe for any thread. */
final class SubmittedApplication {
    private static final Set<YarnApplicationState> ENDED =
            EnumSet.of(YarnApplicationState.FINISHED, YarnApplicationState.FAILED, YarnApplicationState.KILLED);

    /** Asking adds about a hundredth to the time of a job, within these bounds. */
    private static final long LEAST_PAUSE_MILLIS = 40;

    private static final long MOST_PAUSE_MILLIS = 1000;
    private static final int WAIT_PER_PAUSE = 100;
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final YarnClient yarn;
    private final ApplicationId id;
    private final Staging staging;
    private final Consumer<String> console;
    private final long submittedNanos = System.nanoTime();
    private @Nullable YarnApplicationState shown;
    private boolean explainedWait;

    SubmittedApplication(YarnClient yarn, ApplicationId id, Staging staging, Consumer<String> console) {
        this.yarn = yarn;
        this.id = id;
        this.staging = staging;
        this.console = console;
    }

    String id() {
        return id.toString();
    }

    String logsAdvice() {
        return "To see its logs: yarn logs -applicationId " + id;
    }

    Outcome awaitEnd() throws IOException {
        return awaitEndOr(new CountDownLatch(1)).orElseThrow();
    }

    /** Shows each change of state, until the application ends or, with an empty result, the latch opens. */
    Optional<Outcome> awaitEndOr(CountDownLatch latch) throws IOException {
        long startNanos = System.nanoTime();
        try {
            while (true) {
                boolean open = latch.getCount() == 0;
                Optional<Outcome> outcome = poll();
                if (open || outcome.isPresent()) {
                    return outcome;
                }
                long pauseMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) / WAIT_PER_PAUSE;
                var unused = latch.await(
                        Math.min(MOST_PAUSE_MILLIS, Math.max(LEAST_PAUSE_MILLIS, pauseMillis)), TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("Interrupted while waiting for " + id);
        }
    }

    /** Asks YARN once. The outcome is there if the application has ended. */
    Optional<Outcome> poll() throws IOException {
        ApplicationReport report;
        try {
            report = yarn.getApplicationReport(id);
        } catch (YarnException e) {
            throw new IOException("Cannot follow " + id + ": " + Cluster.headline(e), e);
        }
        show(report);
        return ENDED.contains(report.getYarnApplicationState()) ? Optional.of(outcomeOf(report)) : Optional.empty();
    }

    void kill(String reason) throws IOException {
        try {
            yarn.killApplication(id, reason);
        } catch (YarnException e) {
            throw new IOException("Cannot kill " + id + ": " + Cluster.headline(e), e);
        }
    }

    /** Call once the application has ended. Its master may have had no chance to remove the staged files. */
    void cleanUp() throws IOException {
        try (yarn;
                staging) {
            staging.remove(id);
        }
    }

    private synchronized void show(ApplicationReport report) {
        YarnApplicationState state = report.getYarnApplicationState();
        if (state != shown) {
            shown = state;
            console.accept(id + " " + describe(report));
        } else if (state == YarnApplicationState.ACCEPTED
                && !explainedWait
                && System.nanoTime() - submittedNanos > PATIENCE.toNanos()) {
            explainedWait = true;
            console.accept(id + " is still waiting for its ApplicationMaster. YARN says: " + diagnostics(report));
        }
    }

    private static String describe(ApplicationReport report) {
        YarnApplicationState state = report.getYarnApplicationState();
        if (ENDED.contains(state)) {
            return "ended: " + outcomeOf(report).status();
        } else if (state == YarnApplicationState.ACCEPTED) {
            return "is ACCEPTED in queue " + report.getQueue();
        } else if (state == YarnApplicationState.RUNNING) {
            return "is RUNNING, with its ApplicationMaster on " + report.getHost();
        }
        return "is " + state;
    }

    /** FINISHED means only that the master unregistered, with whatever status. */
    private static Outcome outcomeOf(ApplicationReport report) {
        FinalApplicationStatus status = switch (report.getYarnApplicationState()) {
            case FINISHED -> report.getFinalApplicationStatus();
            case KILLED -> FinalApplicationStatus.KILLED;
            default -> FinalApplicationStatus.FAILED;
        };
        return new Outcome(status, diagnostics(report));
    }

    private static String diagnostics(ApplicationReport report) {
        return requireNonNullElse(report.getDiagnostics(), "").strip();
    }
}
