package dev.quickmatch.base;

import java.lang.ref.Cleaner;

/** Acts when the program can no longer reach an object. */
public final class Unreachable {
    private static final Cleaner CLEANER = Cleaner.create(new DaemonThreads("cleaner"));

    private Unreachable() {}

    /** The action must not refer to the object. */
    public static void then(Object object, Runnable action) {
        CLEANER.register(object, action);
    }
}
