package dev.quickmatch.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.jspecify.annotations.Nullable;

/**
 * A hidden folder beside a save's own, in which the save is made and committed. Hadoop's committer publishes one file
 * at a time. Renaming the draft publishes them all at once, whatever dies, and lets only one of two rivals win.
 */
final class TemporaryOutputFolder extends NewFolder {
    /** Formats that write nowhere but in the committer's work folder, and take no name from the output's. */
    private static final Set<String> PLAIN_FORMATS = Set.of(
            "org.apache.hadoop.mapred.TextOutputFormat",
            "org.apache.hadoop.mapred.SequenceFileOutputFormat",
            "org.apache.hadoop.mapreduce.lib.output.TextOutputFormat",
            "org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat");

    private final Path wrapper;

    /** So deep that a glob such as that of all parts in all folders finds nothing of a draft that was left behind. */
    private final Path draft;

    TemporaryOutputFolder(Path target, SaveFormat format, Configuration configuration) {
        super(target, format, configuration);
        String name = "_quickmatch-" + UUID.randomUUID();
        this.wrapper = new Path(target.getParent(), name);
        this.draft = new Path(wrapper, FileOutputCommitter.PENDING_DIR_NAME + "/" + name);
    }

    /** @param format the name of an output format's class; null for Hadoop's default, which is text */
    static boolean suits(@Nullable String format) {
        return format == null || PLAIN_FORMATS.contains(format);
    }

    @Override
    Path path() {
        return draft;
    }

    /** The rename decides between rivals. */
    @Override
    void claim() {}

    /** An attempt that was given up in the middle of its commit may wake, and remove its successor's file. */
    private void checkParts(int partitions) throws IOException {
        long parts = entries(draft).stream()
                .filter(entry -> entry.getName().startsWith("part-"))
                .count();
        if (parts != partitions) {
            throw new IOException("Only " + parts + " of the " + partitions + " part files for " + target
                    + " were left when all had been written, so none was published. Run the job again.");
        }
    }

    @Override
    void publish(JobID job, int partitions) throws IOException {
        removeLateAttempts(job);
        if (format.alwaysWritesAFile()) {
            checkParts(partitions);
        }
        FileSystem files = files();
        if (files.exists(target)) {
            moveInto(files);
            return;
        }
        FileUtil.rename(files, draft, target, Options.Rename.NONE);
        // On a local disk, a rename that loses a race puts the draft inside the winner.
        if (files.delete(new Path(target, draft.getName()), true)) {
            throw taken();
        }
        discard();
    }

    /** For tasks that have written files of their own into the target. */
    private void moveInto(FileSystem files) throws IOException {
        List<Path> entries = entries(draft);
        Set<String> there = entries(target).stream().map(Path::getName).collect(Collectors.toSet());
        if (files.exists(new Path(target, DirectFolder.CLAIM))
                || entries.stream().map(Path::getName).anyMatch(there::contains)) {
            throw taken();
        }
        entries.sort(Comparator.comparing(entry -> entry.getName().equals(FileOutputCommitter.SUCCEEDED_FILE_NAME)));
        for (Path entry : entries) {
            if (!files.rename(entry, new Path(target, new Path(null, null, entry.getName())))) {
                throw new IOException("Cannot move " + entry + " into " + target);
            }
        }
        discard();
    }

    @Override
    void discard() throws IOException {
        files().delete(wrapper, true);
    }

    private List<Path> entries(Path folder) throws IOException {
        return Arrays.stream(files().listStatus(folder))
                .map(FileStatus::getPath)
                .collect(Collectors.toCollection(ArrayList::new));
    }
}
