package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import org.apache.hadoop.hdfs.BlockMissingException;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/** The same records, but a file that is damaged or gone ends with a warning, where it would fail its task. */
public record WithoutBadFiles(RecordSource source, boolean skipsCorrupt, boolean skipsMissing) implements RecordSource {
    /** The source itself, unless the settings allow either. A format's own settings come before the application's. */
    public static RecordSource of(RecordSource source, Settings settings) {
        boolean corrupt = allows(FileKeys.IGNORE_CORRUPT, source, settings);
        boolean missing = allows(FileKeys.IGNORE_MISSING, source, settings);
        return corrupt || missing ? new WithoutBadFiles(source, corrupt, missing) : source;
    }

    private static boolean allows(Setting<Boolean> skipping, RecordSource source, Settings settings) {
        String own = source instanceof FormatInput format
                ? format.settings().entries().get(skipping.key())
                : null;
        return own == null ? settings.get(skipping) : Boolean.parseBoolean(own);
    }

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        return source.splits(fileSystems);
    }

    @Override
    public Iterator<@Nullable Object> open(Split split, TaskIo task) {
        if (split instanceof Split.WholeFiles group) {
            return Iterators.<String, @Nullable Object>flatMap(
                    group.uris().iterator(),
                    uri -> new UpToFailure(new Split.WholeFiles(List.of(uri), 0, List.of()), task));
        }
        return new UpToFailure(split, task);
    }

    /** The setting that allows to go on. A sound file that is out of reach must not lose its records. */
    private @Nullable Setting<?> excuseFor(Exception failure) {
        if (!(failure instanceof IOException)) {
            return null;
        } else if (Causes.include(failure, FileNotFoundException.class)) {
            return skipsMissing ? FileKeys.IGNORE_MISSING : null;
        }
        boolean outOfReach = Causes.include(
                failure,
                AccessControlException.class,
                java.nio.file.AccessDeniedException.class,
                BlockMissingException.class,
                SocketException.class,
                UnknownHostException.class,
                InterruptedIOException.class,
                java.nio.channels.ClosedChannelException.class);
        return skipsCorrupt && !outOfReach ? FileKeys.IGNORE_CORRUPT : null;
    }

    /** It reads ahead, since a source may fail in either of its iterator's calls. */
    private final class UpToFailure implements Iterator<@Nullable Object> {
        private final Split split;
        private final TaskIo task;
        private @Nullable Iterator<@Nullable Object> records;
        private @Nullable Object ahead;
        private boolean hasAhead;
        private boolean failed;

        UpToFailure(Split split, TaskIo task) {
            this.split = split;
            this.task = task;
        }

        @Override
        public boolean hasNext() {
            if (!hasAhead && !failed) {
                try {
                    if (records == null) {
                        records = source.open(split, task);
                    }
                    if (records.hasNext()) {
                        ahead = records.next();
                        hasAhead = true;
                    }
                } catch (Exception e) {
                    giveUp(e);
                }
            }
            return hasAhead;
        }

        private void giveUp(Exception failure) {
            task.killCheck().run();
            Setting<?> excuse = excuseFor(failure);
            if (excuse == null) {
                throw Sneaky.rethrow(failure);
            }
            failed = true;
            String file = split.uris().isEmpty()
                    ? "a split"
                    : split.uris().stream().map(InputFile::nameOf).collect(Collectors.joining(", "));
            task.warnOnce()
                    .accept("Skipped what is left of " + file + ", as " + excuse.key() + " allows. "
                            + failure.getMessage());
        }

        @Override
        public @Nullable Object next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            Object next = ahead;
            ahead = null;
            hasAhead = false;
            return next;
        }
    }
}
