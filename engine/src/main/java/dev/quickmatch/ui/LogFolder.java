package dev.quickmatch.ui;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.HistoryKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.EventLog;
import dev.quickmatch.history.History;
import dev.quickmatch.history.ReplayedLog;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * The event logs in one folder. A scan reads only the two ends of those that are new or have changed, and a whole log is
 * read when it is asked for. Safe for any thread.
 */
final class LogFolder {
    private static final History.Limits LIMITS = new History.Limits(10_000, 10_000, 100_000);
    private static final int TAIL_BYTES = 16 * 1024;

    /**
     * A log as the list shows it.
     *
     * @param start with only the settings that say who may see it
     */
    record Summary(FileStatus file, Event.ApplicationStarted start, long latestMillis, boolean hasEnded) {}

    /**
     * @param byName an application's latest log goes by its id, and its earlier ones by that and {@code ~1}, {@code ~2}
     * @param notices why some files are not listed
     */
    record Listing(Map<String, Summary> byName, List<String> notices) {}

    /** A file with its summary, or else why it has none. */
    private record Scanned(
            FileStatus file,
            @Nullable Summary summary,
            @Nullable String notice) {}

    private record Loaded(Summary summary, ReplayedLog log, long atMillis) {}

    private final FileSystem files;
    private final Path folder;
    private final long intervalMillis;
    private final int retained;

    /** The least recently used first. Guarded by itself, so that only one log at a time is being read. */
    private final Map<Path, Loaded> loaded = new LinkedHashMap<>(16, 0.75f, true);

    private volatile Listing listing = new Listing(Map.of(), List.of());

    /** Both are guarded by this. */
    private Map<Path, Scanned> scanned = Map.of();

    private long scannedAtMillis;

    /** Throws if the folder cannot be listed now. */
    LogFolder(FileSystem files, Path folder, Settings settings) throws IOException {
        this.files = files;
        this.folder = folder;
        this.intervalMillis = settings.get(HistoryKeys.SCAN_INTERVAL).toMillis();
        this.retained = settings.get(HistoryKeys.RETAINED);
        list();
    }

    Listing listing() {
        return listing;
    }

    /** An application that has only just begun or ended may have its link followed before the next scan. */
    Optional<Summary> find(String name) {
        Summary known = listing.byName().get(name);
        if (known == null || !known.hasEnded()) {
            scanIfOlderThan(known == null ? Math.min(intervalMillis, 1000) : intervalMillis);
        }
        return Optional.ofNullable(listing.byName().get(name));
    }

    synchronized void scanIfOlderThan(long millis) {
        if (MonotonicClock.nowMillis() - scannedAtMillis < millis) {
            return;
        }
        try {
            list();
        } catch (IOException | RuntimeException e) {
            listing = new Listing(
                    listing.byName(),
                    List.of("This list may be old. Cannot list " + folder + ": " + Failures.firstLine(e)));
        }
    }

    private synchronized void list() throws IOException {
        Map<Path, Scanned> now = new TreeMap<>();
        for (FileStatus file : files.listStatus(folder)) {
            if (file.isFile() && file.getPath().getName().endsWith(".jsonl")) {
                Scanned before = scanned.get(file.getPath());
                now.put(
                        file.getPath(),
                        before != null && before.summary() != null && isSame(before.file(), file)
                                ? before
                                : scan(file));
            }
        }
        Map<String, Summary> byName = new HashMap<>();
        now.values().stream()
                .flatMap(file -> Stream.ofNullable(file.summary()))
                .sorted(Comparator.comparingLong(log -> log.start().time()))
                .collect(Collectors.groupingBy(log -> log.start().id()))
                .forEach((id, logs) -> {
                    for (int number = 1; number <= logs.size(); number++) {
                        byName.put(number == logs.size() ? id : id + "~" + number, logs.get(number - 1));
                    }
                });
        scanned = now;
        scannedAtMillis = MonotonicClock.nowMillis();
        listing = new Listing(
                byName,
                now.values().stream()
                        .flatMap(file -> Stream.ofNullable(file.notice()))
                        .toList());
    }

    private static boolean isSame(FileStatus a, FileStatus b) {
        return a.getLen() == b.getLen() && a.getModificationTime() == b.getModificationTime();
    }

    /** HDFS does not tell that an open file has grown, so one that cannot be read is tried again in each scan. */
    private Scanned scan(FileStatus file) {
        String name = file.getPath().getName();
        try (FSDataInputStream in = files.open(file.getPath())) {
            Event.ApplicationStarted start = EventLog.readStart(in, name);
            in.seek(Math.max(0, file.getLen() - TAIL_BYTES));
            Optional<Long> end = EventLog.endIn(in.readNBytes(TAIL_BYTES)).map(Event::time);
            Map<String, String> access = new HashMap<>(start.settings());
            access.keySet().removeIf(key -> !key.contains(".acls"));
            Summary summary = new Summary(
                    file,
                    new Event.ApplicationStarted(
                            start.time(),
                            start.id(),
                            start.name(),
                            start.user(),
                            start.version(),
                            start.javaVersion(),
                            access),
                    end.orElse(Math.max(start.time(), file.getModificationTime())),
                    end.isPresent());
            return new Scanned(file, summary, null);
        } catch (UsageException e) {
            return new Scanned(file, null, e.getMessage());
        } catch (IOException e) {
            return new Scanned(file, null, "Cannot read " + name + ": " + Failures.firstLine(e));
        }
    }

    /** Nothing changes the history that it returns, so any number of threads can read it. */
    ReplayedLog load(Summary summary) throws IOException {
        Path path = summary.file().getPath();
        synchronized (loaded) {
            Loaded known = loaded.get(path);
            if (known != null
                    && known.summary().start().equals(summary.start())
                    && (known.log().history().hasEnded()
                            || (!summary.hasEnded()
                                    && MonotonicClock.nowMillis() - known.atMillis() < intervalMillis))) {
                return known.log();
            }
            loaded.remove(path);
            if (loaded.size() == retained) {
                loaded.remove(loaded.keySet().iterator().next());
            }
            try (InputStream in = files.open(path)) {
                ReplayedLog log = ReplayedLog.read(in, path.getName(), LIMITS);
                loaded.put(path, new Loaded(summary, log, MonotonicClock.nowMillis()));
                return log;
            }
        }
    }
}
