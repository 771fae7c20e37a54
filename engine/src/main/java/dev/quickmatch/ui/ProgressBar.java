package dev.quickmatch.ui;

import dev.quickmatch.history.History;
import dev.quickmatch.history.JobRecord;
import dev.quickmatch.history.StageRecord;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** One line on a terminal, for the stage that has run longest. It leaves the cursor at the line's start. */
final class ProgressBar {
    private static final long DELAY_MILLIS = 500;
    private static final int COLUMNS = 120;
    private static final int BAR_COLUMNS = 12;
    private static final String ERASE = "\r\033[K";

    private static final int FILE_TYPE_BITS = 0170000;
    private static final int CHARACTER_DEVICE = 0020000;

    private final PrintStream terminal;
    private boolean shown;

    ProgressBar(PrintStream terminal) {
        this.terminal = terminal;
    }

    /**
     * Whether standard error is a terminal. Java's own test is for standard input and output together, and says nothing
     * of standard error.
     */
    static boolean isErrorATerminal() {
        try {
            Path error = Path.of("/dev/fd/2");
            return ((Integer) Files.getAttribute(error, "unix:mode") & FILE_TYPE_BITS) == CHARACTER_DEVICE
                    && !Files.isSameFile(error, Path.of("/dev/null"))
                    && !"dumb".equals(System.getenv("TERM"));
        } catch (IOException | RuntimeException e) {
            return false;
        }
    }

    /** Empty until some job has run for half a second. */
    static Optional<String> line(History history, long nowMillis) {
        Optional<JobRecord> slow = history.jobs.values().stream()
                .filter(job -> job.end == null && nowMillis - job.start.time() >= DELAY_MILLIS)
                .findFirst();
        if (slow.isEmpty()) {
            return Optional.empty();
        }
        List<StageRecord> active = history.stages.values().stream()
                .filter(stage -> stage.status == StageRecord.Status.ACTIVE)
                .toList();
        return Optional.of(
                active.isEmpty()
                        ? fit("Job " + slow.get().start.id() + " waits for an executor: "
                                + slow.get().start.callSite())
                        : line(
                                Collections.min(active, Comparator.comparingLong(stage -> stage.runStartMillis)),
                                active.size() - 1,
                                nowMillis));
    }

    private static String line(StageRecord stage, int others, long nowMillis) {
        int done = stage.doneInRun();
        int filled = (int) ((long) BAR_COLUMNS * done / Math.max(1, stage.runTasks));
        double perSecond = 1000.0 * done / (double) Math.max(1, nowMillis - stage.runStartMillis);
        String pace = done == 0
                ? ""
                : String.format(
                        Locale.ROOT, perSecond < 10 ? ", %.1f/s, %s left" : ", %.0f/s, %s left", perSecond, time((long)
                                Math.ceil((stage.runTasks - done) / perSecond)));
        return fit("Stage " + stage.shape.id() + (others > 0 ? " (+" + others + ")" : "") + " [" + "=".repeat(filled)
                + " ".repeat(BAR_COLUMNS - filled) + "] " + done + "/" + stage.runTasks + pace + "  "
                + stage.shape.callSite());
    }

    private static String time(long seconds) {
        return seconds < 100
                ? seconds + " s"
                : seconds < 6000 ? (seconds + 30) / 60 + " min" : (seconds + 1800) / 3600 + " h";
    }

    /** A call site is the user's text, and must not steer the terminal. */
    private static String fit(String text) {
        String plain = text.replaceAll("\\p{C}", "?");
        return plain.length() > COLUMNS ? plain.substring(0, COLUMNS) : plain;
    }

    /** Wrapping is off meanwhile, since a line that wrapped in a narrow terminal could not be erased. */
    void show(String line) {
        terminal.print(ERASE + "\033[?7l" + line + "\033[?7h\r");
        terminal.flush();
        shown = true;
    }

    void say(String message) {
        clear();
        terminal.println(message);
    }

    void clear() {
        if (shown) {
            terminal.print(ERASE);
            terminal.flush();
            shown = false;
        }
    }
}
