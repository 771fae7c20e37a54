package dev.quickmatch.yarn.client;

import dev.quickmatch.yarn.am.ExitHook;
import dev.quickmatch.yarn.am.Outcome;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Decides when a JVM's client-mode applications end, and with which status.
 *
 * <p>A program usually stops its context before its exception leaves {@code main}, or before it calls {@code
 * System.exit}. Under the launcher, which reports how {@code main} ended, a stopped application therefore waits. In a
 * plain program nobody would report, so it ends with its context.
 */
final class FinalStatus {
    static final FinalStatus OF_THIS_JVM = new FinalStatus(action -> ExitHook.install(Outcome.SUCCESS, action));

    interface Application {
        /** Returns once YARN has the outcome. Of several calls, the first counts and all wait for it. */
        void finish(Outcome outcome);
    }

    private final Consumer<Consumer<Outcome>> atExit;
    private final Set<Application> open = new LinkedHashSet<>();
    private final Set<Application> stopped = new LinkedHashSet<>();
    private boolean hasLauncher;
    private boolean hooked;
    private Outcome ofMain = Outcome.SUCCESS;

    /** @param atExit arranges for an action to be told how the JVM ends */
    FinalStatus(Consumer<Consumer<Outcome>> atExit) {
        this.atExit = atExit;
    }

    synchronized void mainStarts() {
        hasLauncher = true;
    }

    synchronized boolean hasLauncher() {
        return hasLauncher;
    }

    /** A program that has gone on to another context is done with the earlier ones. */
    void submitted(Application application) {
        synchronized (this) {
            if (!hooked) {
                atExit.accept(this::jvmExits);
                hooked = true;
            }
            open.add(application);
        }
        finish(stopped);
    }

    void contextStopped(Application application) {
        synchronized (this) {
            stopped.add(application);
        }
        if (!hasLauncher()) {
            finish(stopped);
        }
    }

    /** A context that still runs may be in use by other threads, so its application ends with the JVM. */
    void mainEnded(Outcome outcome) {
        synchronized (this) {
            ofMain = outcome;
        }
        finish(stopped);
    }

    private void jvmExits(Outcome outcome) {
        synchronized (this) {
            ofMain = ofMain.orIfSucceeded(outcome);
        }
        finish(open);
    }

    /** Blocks without the lock. An application stays open until it is finished, so that an exit waits for it. */
    private void finish(Set<Application> applications) {
        List<Application> due;
        Outcome outcome;
        synchronized (this) {
            due = List.copyOf(applications);
            outcome = ofMain;
        }
        due.forEach(application -> application.finish(outcome));
        synchronized (this) {
            due.forEach(open::remove);
            due.forEach(stopped::remove);
        }
    }
}
