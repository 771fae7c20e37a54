package dev.quickmatch.base;

import java.util.function.BiConsumer;

/** Tells the launcher how the application of this JVM is getting on. Safe for any thread. */
public enum ApplicationStatus {
    SUBMITTED,
    RUNNING,
    KILLED;

    private static volatile BiConsumer<ApplicationStatus, String> watcher = (status, id) -> {};

    /** The watcher is given the application's id too, and may be told of one status many times. */
    public static void watch(BiConsumer<ApplicationStatus, String> chosen) {
        watcher = chosen;
    }

    public void report(String applicationId) {
        watcher.accept(this, applicationId);
    }
}
