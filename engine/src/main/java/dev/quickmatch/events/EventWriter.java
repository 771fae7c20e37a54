package dev.quickmatch.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes an {@link EventLog} on a thread of its own. If it fails or falls far behind, the log ends and the job goes on.
 */
public final class EventWriter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EventWriter.class);
    private static final long MAX_WAITING_EVENTS = 1_000_000;
    private static final int CLOSE_WAIT_SECONDS = 20;

    private final Path file;
    private final FSDataOutputStream out;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(new DaemonThreads("event-log"));
    private final AtomicLong waiting = new AtomicLong();
    private final AtomicBoolean broken = new AtomicBoolean();

    private EventWriter(Path file, FSDataOutputStream out) {
        this.file = file;
        this.out = out;
    }

    /** Names the file after the application, and numbers it if an earlier attempt or context has left one. */
    public static EventWriter open(
            String folder, String applicationId, HadoopSettings settings, FileSystems fileSystems) {
        try {
            FileSystem files = fileSystems.unchecked(new Path(folder), settings);
            Path file = new Path(folder, applicationId + ".jsonl");
            for (int number = 2; files.exists(file); number++) {
                file = new Path(folder, applicationId + "_" + number + ".jsonl");
            }
            FSDataOutputStream out = files.create(file, false);
            files.setPermission(file, new FsPermission("640"));
            out.write((EventLog.HEADER + "\n").getBytes(UTF_8));
            out.hflush();
            return new EventWriter(file, out);
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException(
                    "Cannot write an event log in " + folder + " (" + UiKeys.EVENT_LOG_DIR.key() + "): "
                            + Failures.firstLine(e),
                    e);
        }
    }

    /** They reach the file system together, and then survive a crash of this process. Does not block. */
    public void write(List<Event> events) {
        if (waiting.addAndGet(events.size()) > MAX_WAITING_EVENTS) {
            giveUp("the file system is too slow");
        }
        if (!broken.get()) {
            thread.execute(() -> writeNow(events));
        }
    }

    private void writeNow(List<Event> events) {
        try {
            for (Event event : events) {
                out.write(EventLog.line(event));
                out.write('\n');
            }
            out.hflush();
            waiting.addAndGet(-events.size());
        } catch (IOException | FSError e) {
            giveUp(e.toString());
        }
    }

    private void giveUp(String reason) {
        if (!broken.getAndSet(true)) {
            LOG.warn("The event log {} ends early: {}", file, reason);
        }
    }

    @Override
    public void close() {
        thread.execute(() -> {
            try {
                out.close();
            } catch (IOException | FSError e) {
                giveUp(e.toString());
            }
        });
        thread.shutdown();
        try {
            if (!thread.awaitTermination(CLOSE_WAIT_SECONDS, TimeUnit.SECONDS)) {
                giveUp("the file system does not answer");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
