package dev.quickmatch.it;

import java.nio.file.Path;

/** What Java's process handles lack. */
final class Signals {
    private Signals() {}

    static void freeze(ProcessHandle process) {
        send("STOP", process);
    }

    static void thaw(ProcessHandle process) {
        send("CONT", process);
    }

    static void interrupt(ProcessHandle process) {
        send("INT", process);
    }

    /** An orphan that has exited counts as alive until it is reaped, which in a container may be never. */
    static boolean hasExited(ProcessHandle process) {
        return !process.isAlive() || process.info().command().isEmpty();
    }

    /** The handle knows the process's start time, so an id that was used again gets no signal. */
    private static void send(String signal, ProcessHandle process) {
        if (process.isAlive()) {
            Command.Result result = Command.of(Path.of("sh"), "-c", "kill -" + signal + " " + process.pid())
                    .run();
            if (result.exitCode() != 0 && !hasExited(process)) {
                throw new AssertionError(result);
            }
        }
    }
}
