package dev.quickmatch.history;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.EventLog;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * What an event log adds up to.
 *
 * @param warnings about the first few lines that were skipped
 */
public record ReplayedLog(History history, List<String> warnings) {
    private static final int MOST_WARNINGS = 20;

    /** Throws {@link UsageException} if it is no event log, or has no application. */
    public static ReplayedLog read(InputStream in, String name, History.Limits limits) throws IOException {
        List<History> begun = new ArrayList<>(1);
        List<String> warnings = new ArrayList<>();
        EventLog.read(
                in,
                name,
                event -> {
                    if (!begun.isEmpty()) {
                        begun.get(0).apply(event);
                    } else if (event instanceof Event.ApplicationStarted start) {
                        begun.add(new History(start, limits));
                    }
                },
                warning -> {
                    if (warnings.size() < MOST_WARNINGS) {
                        warnings.add(warning);
                    }
                });
        if (begun.isEmpty()) {
            throw new UsageException(name + " ends before its application begins.");
        }
        return new ReplayedLog(begun.get(0), warnings);
    }
}
