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
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;

/**
 * A hidden folder beside a save's own, in which the save is made and committed. Hadoop's committer publishes one file
 * at a time. Renaming the draft publishes them all at once, whatever dies, and lets only one of two rivals win.
 */
final class DraftFolder {
    /** Elsewhere, as on object stores, renaming a folder copies it. */
    private static final Set<String> RENAMES_AT_ONCE = Set.of("hdfs", "viewfs", "webhdfs", "swebhdfs", "file");

    private final Path target;
    private final Path wrapper;

    /** So deep that a glob such as that of all parts in all folders finds nothing of a draft that was left behind. */
    private final Path draft;

    private final Configuration configuration;

    DraftFolder(Path target, Configuration configuration) {
        this.target = target;
        String name = "_quickmatch-" + UUID.randomUUID();
        this.wrapper = new Path(target.getParent(), name);
        this.draft = new Path(wrapper, FileOutputCommitter.PENDING_DIR_NAME + "/" + name);
        this.configuration = configuration;
    }

    static boolean suits(Path target) {
        return RENAMES_AT_ONCE.contains(target.toUri().getScheme());
    }

    Path path() {
        return draft;
    }

    /** An attempt that was given up, and wakes just before the rename of its commit, moves its whole folder into its successor's, and so into the output. */
    void removeLateAttempts(JobID job) throws IOException {
        String prefix = job.toString().replaceFirst("^job", "attempt") + "_";
        for (FileStatus status : files().listStatus(draft)) {
            Path entry = status.getPath();
            if (status.isDirectory() && entry.getName().startsWith(prefix)) {
                files().delete(entry, true);
            }
        }
    }

    /** An attempt that was given up in the middle of its commit may wake, and remove its successor's file. */
    void checkParts(int partitions) throws IOException {
        long parts = entries(draft).stream()
                .filter(entry -> entry.getName().startsWith("part-"))
                .count();
        if (parts != partitions) {
            throw new IOException("Only " + parts + " of the " + partitions + " part files for " + target
                    + " were left when all had been written, so none was published. Run the job again.");
        }
    }

    void publish() throws IOException {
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
        if (entries.stream().map(Path::getName).anyMatch(there::contains)) {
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

    void discard() throws IOException {
        files().delete(wrapper, true);
    }

    private IOException taken() {
        return new FileAlreadyExistsException("Output directory " + target
                + " was written by another job while this one ran, and is left as that job wrote it. Name another.");
    }

    private List<Path> entries(Path folder) throws IOException {
        return Arrays.stream(files().listStatus(folder))
                .map(FileStatus::getPath)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    /** Looked up for each use, since the program may close it. */
    private FileSystem files() throws IOException {
        return target.getFileSystem(configuration);
    }
}
