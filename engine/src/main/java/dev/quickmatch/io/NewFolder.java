package dev.quickmatch.io;

import java.io.IOException;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapreduce.JobID;

/** What the driver does, beside the committer, for an output folder that did not exist before the save. */
abstract sealed class NewFolder permits TemporaryOutputFolder, DirectFolder {
    /** Elsewhere, as on object stores, renaming a folder copies it. */
    private static final Set<String> RENAMES_AT_ONCE = Set.of("hdfs", "viewfs", "webhdfs", "swebhdfs", "file");

    final Path target;
    final SaveFormat format;
    private final Configuration configuration;

    NewFolder(Path target, SaveFormat format, Configuration configuration) {
        this.target = target;
        this.format = format;
        this.configuration = configuration;
    }

    static boolean renamesAtOnce(Path target) {
        return RENAMES_AT_ONCE.contains(target.toUri().getScheme());
    }

    /** The output folder as the format and the committer see it. */
    abstract Path path();

    /** Called when Hadoop's own committer has set the job up. Throws if another save has got there first. */
    abstract void claim() throws IOException;

    /** Called when Hadoop's own committer has committed the job. */
    abstract void publish(JobID job, int partitions) throws IOException;

    /** Removes what is the engine's own, so that the job can be run again. */
    abstract void discard() throws IOException;

    /** An attempt that was given up, and wakes just before the rename of its commit, moves its whole folder into its successor's, and so into the output. */
    final void removeLateAttempts(JobID job) throws IOException {
        String prefix = job.toString().replaceFirst("^job", "attempt") + "_";
        for (FileStatus status : files().listStatus(path())) {
            Path entry = status.getPath();
            if (status.isDirectory() && entry.getName().startsWith(prefix)) {
                files().delete(entry, true);
            }
        }
    }

    final IOException taken() {
        return new FileAlreadyExistsException("Output directory " + target
                + " was written by another job while this one ran, and is left as that job wrote it. Name another.");
    }

    /** Looked up for each use, since the program may close it. */
    final FileSystem files() throws IOException {
        return target.getFileSystem(configuration);
    }
}
