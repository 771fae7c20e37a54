package dev.quickmatch.io;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.Stateless;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A save through Hadoop's commit protocol. The file committer always uses algorithm 1, under which no part file
 * appears before every task has succeeded. Where it can, it works in a {@link DraftFolder}.
 */
public final class CommittedSave implements RecordSink, Stateless {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(CommittedSave.class);

    /**
     * What only the driver has. One committer sees the whole job, since it may keep state.
     *
     * @param newFolder the output folder, if it did not exist before
     */
    private record DriverSide(
            OutputCommitter committer,
            TaskAttemptContext context,
            @Nullable Path newFolder,
            @Nullable DraftFolder draft) {}

    private final SaveFormat format;
    private final String jobId;
    private final HadoopSettings settings;
    private final @Nullable String folder;
    private final transient @Nullable DriverSide driver;

    private CommittedSave(SaveFormat format, DriverSide driver) {
        this.format = format;
        this.driver = driver;
        this.jobId = driver.context().getJobID().toString();
        // Formats and committers may have left settings for their tasks. Those that differ between all saves stay out.
        Configuration left = new Configuration(driver.context().getConfiguration());
        this.folder = left.get(FileOutputFormat.OUTDIR);
        left.unset(FileOutputFormat.OUTDIR);
        AttemptIds.clear(left);
        this.settings = HadoopSettings.of(left);
    }

    /**
     * Checks the output and prepares it. Called on the driver, before any task.
     *
     * @param folder null if the settings say where the records go
     */
    public static CommittedSave begin(
            SaveFormat format,
            @Nullable String folder,
            HadoopSettings settings,
            boolean checkOutput,
            FileSystems fileSystems)
            throws IOException, InterruptedException {
        JobConf job = fileSystems.newJob(settings);
        job.setInt(FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION, 1);
        String named = folder != null ? folder : job.get(FileOutputFormat.OUTDIR);
        Path newFolder = null;
        if (named != null) {
            FileSystem files = new Path(named).getFileSystem(job);
            Path qualified = files.makeQualified(new Path(named));
            fileSystems.announce(qualified, job);
            job.set(FileOutputFormat.OUTDIR, qualified.toString());
            newFolder = files.exists(qualified) ? null : qualified;
        }
        TaskAttemptContext context = context(format, job, AttemptIds.newJobId(), 0, 0);
        if (checkOutput) {
            format.check(context);
        }
        OutputCommitter committer = format.committer(context);
        // Another committer, even a subclass, may keep the folder's name.
        boolean stock = committer.getClass() == FileOutputCommitter.class
                || committer.getClass() == org.apache.hadoop.mapred.FileOutputCommitter.class;
        if (newFolder == null || !stock || !DraftFolder.suits(newFolder)) {
            return setUp(format, new DriverSide(committer, context, newFolder, null));
        }
        DraftFolder draft = new DraftFolder(newFolder, job);
        job.set(FileOutputFormat.OUTDIR, draft.path().toString());
        SaveFormat fresh = format.forAttempt();
        TaskAttemptContext drafting = context(fresh, job, context.getJobID(), 0, 0);
        return setUp(fresh, new DriverSide(fresh.committer(drafting), drafting, newFolder, draft));
    }

    private static CommittedSave setUp(SaveFormat format, DriverSide side) throws IOException {
        side.committer().setupJob(format.jobContext(side.context()));
        Path made = side.draft() != null ? side.draft().path() : side.newFolder();
        // The file committer only logs it when it cannot make the folder.
        if (made != null
                && (side.committer() instanceof FileOutputCommitter
                        || side.committer() instanceof org.apache.hadoop.mapred.FileOutputCommitter)
                && !made.getFileSystem(side.context().getConfiguration()).exists(made)) {
            throw new UsageException(
                    "Cannot make the output directory " + side.newFolder() + ". Check the path and its permissions.");
        }
        return new CommittedSave(format, side);
    }

    @Override
    public Part openPart(int partition, int attempt, TaskIo task) throws IOException {
        JobConf job = task.fileSystems().newJob(settings);
        if (folder != null) {
            job.set(FileOutputFormat.OUTDIR, folder);
        }
        try {
            return PartAttempt.open(
                    format.forAttempt(), context(format, job, JobID.forName(jobId), partition, attempt), task);
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    public void commit(int partitions) throws IOException {
        DriverSide side = requireNonNull(driver);
        side.committer().commitJob(format.jobContext(side.context()));
        format.committed(side.context());
        DraftFolder draft = side.draft();
        if (draft != null) {
            draft.removeLateAttempts(side.context().getJobID());
            if (format.alwaysWritesAFile()) {
                draft.checkParts(partitions);
            }
            draft.publish();
        }
    }

    /** Removes what the tasks wrote, and a new folder if that leaves it empty, so that the job can be run again. */
    @Override
    public void abort() {
        DriverSide side = requireNonNull(driver);
        try {
            side.committer().abortJob(format.jobContext(side.context()), JobStatus.State.FAILED);
            Path made = side.newFolder();
            if (side.draft() != null) {
                side.draft().discard();
            } else if (made != null) {
                FileSystem files = made.getFileSystem(side.context().getConfiguration());
                if (files.exists(made) && files.listStatus(made).length == 0) {
                    files.delete(made, false);
                }
            }
        } catch (IOException | RuntimeException e) {
            LOG.warn("Could not clean up {}: {}", folder != null ? folder : "after a failed save", e.toString());
        }
    }

    private static TaskAttemptContext context(SaveFormat format, JobConf job, JobID id, int partition, int attempt) {
        return format.context(job, AttemptIds.assign(job, id, format.taskType(), partition, attempt));
    }
}
