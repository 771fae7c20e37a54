package dev.quickmatch.yarn.client;

import dev.quickmatch.base.ApplicationStatus;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ContainerSize;
import dev.quickmatch.yarn.am.Outcome;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException;
import org.apache.hadoop.yarn.exceptions.YarnException;

/** An application that YARN has accepted, as its submitter follows it. Safe for any thread. */
final class SubmittedApplication {
    /** Asking adds about a hundredth to the time of a job, within these bounds. */
    private static final long LEAST_PAUSE_MILLIS = 40;

    private static final long MOST_PAUSE_MILLIS = 1000;
    private static final int WAIT_PER_PAUSE = 100;
    private static final Duration NOTABLE_SILENCE = Duration.ofSeconds(10);

    private final YarnClient yarn;
    private final ApplicationId id;
    private final Staging staging;
    private final Consumer<String> console;
    private final StatusPrinter printer;

    SubmittedApplication(
            YarnClient yarn, ApplicationId id, ContainerSize master, Staging staging, Consumer<String> console) {
        this.yarn = yarn;
        this.id = id;
        this.staging = staging;
        this.console = console;
        this.printer = new StatusPrinter(id, new StateExplainer(yarn, master), console);
    }

    String id() {
        return id.toString();
    }

    String logsAdvice() {
        return "To see its logs: yarn logs -applicationId " + id;
    }

    /** For a user whose submitter goes away while the application runs. */
    String detachedAdvice() {
        return "To follow it: spark-submit --status " + id + "\nTo kill it: spark-submit --kill " + id + "\n"
                + logsAdvice();
    }

    Outcome awaitEnd() throws IOException {
        return awaitEndOr(new CountDownLatch(1)).orElseThrow();
    }

    /** Shows each change of state, until the application ends or, with an empty result, the latch opens. */
    Optional<Outcome> awaitEndOr(CountDownLatch latch) throws IOException {
        long startMillis = MonotonicClock.nowMillis();
        try {
            while (true) {
                boolean open = latch.getCount() == 0;
                Optional<Outcome> outcome = poll();
                if (open || outcome.isPresent()) {
                    return outcome;
                }
                long pauseMillis = (MonotonicClock.nowMillis() - startMillis) / WAIT_PER_PAUSE;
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
        ApplicationReport report = report();
        printer.print(report, MonotonicClock.nowMillis());
        switch (report.getYarnApplicationState()) {
            case RUNNING -> ApplicationStatus.RUNNING.report(id());
            case KILLED -> ApplicationStatus.KILLED.report(id());
            default -> ApplicationStatus.SUBMITTED.report(id());
        }
        return ApplicationReports.hasEnded(report) ? Optional.of(ApplicationReports.outcome(report)) : Optional.empty();
    }

    /** YARN's client waits out a restart of the ResourceManager, for as long as the cluster's configuration says. */
    private ApplicationReport report() throws IOException {
        CompletableFuture<Boolean> answered = new CompletableFuture<Boolean>()
                .completeOnTimeout(false, NOTABLE_SILENCE.toSeconds(), TimeUnit.SECONDS);
        var unused = answered.thenAccept(inTime -> {
            if (!inTime) {
                console.accept("The ResourceManager does not answer. Waiting for it; " + id + " may be running on.");
            }
        });
        try {
            return yarn.getApplicationReport(id);
        } catch (ApplicationNotFoundException e) {
            staging.remove(id);
            throw new UsageException(
                    "The ResourceManager no longer knows " + id + ". It forgets applications when it restarts, unless "
                            + YarnConfiguration.RECOVERY_ENABLED + " is set.",
                    e);
        } catch (YarnException e) {
            throw new IOException(Cluster.headline(e), e);
        } finally {
            answered.complete(true);
        }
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
        staging.remove(id);
        detach();
    }

    /** Leaves the application to itself. */
    void detach() throws IOException {
        try (yarn) {
            staging.close();
        }
    }
}
