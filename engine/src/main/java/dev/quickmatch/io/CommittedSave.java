package dev.quickmatch.io;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.config.UsageException;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.security.Credentials;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A save through Hadoop's commit protocol. It is made in a {@link TemporaryOutputFolder} only if no code of the program's could
 * tell. Any other format or committer works in the real output folder.
 */
public final class CommittedSave implements RecordSink, Stateless {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(CommittedSave.class);

    /** S3A's committers and the manifest committer tell jobs apart by it. */
    private static final String JOB_UUID = "spark.sql.sources.writeJobUUID";

    /**
     * What only the driver has. One committer sees the whole job, since it may keep state.
     *
     * @param folder null if the output existed before, or is no folder
     */
    private record DriverSide(
            OutputCommitter committer,
            TaskAttemptContext context,
            @Nullable NewFolder folder) {}

    private final SaveFormat format;
    private final String output;
    private final String jobId;
    private final HadoopSettings settings;

    /** These differ between all saves, and would keep executors from reusing the parsed {@link #settings}. */
    private final Map<String, String> ownSettings = new HashMap<>();

    private final transient @Nullable DriverSide driver;

    private CommittedSave(SaveFormat format, String output, DriverSide driver) {
        this.format = format;
        this.output = output;
        this.driver = driver;
        this.jobId = driver.context().getJobID().toString();
        // Formats and committers may have left settings for their tasks.
        Configuration left = new Configuration(driver.context().getConfiguration());
        for (String key : List.of(FileOutputFormat.OUTDIR, JOB_UUID)) {
            String value = left.getRaw(key);
            if (value != null) {
                ownSettings.put(key, value);
                left.unset(key);
            }
        }
        AttemptIds.clear(left);
        this.settings = HadoopSettings.of(left);
    }

    /**
     * Checks the output and prepares it. Called on the driver, before any task.
     *
     * @param folder null if the settings say where the records go
     * @param credentials those of the program's job, which stay on the driver
     */
    public static CommittedSave begin(
            SaveFormat format,
            @Nullable String folder,
            HadoopSettings settings,
            Credentials credentials,
            boolean checkOutput,
            FileSystems fileSystems)
            throws IOException, InterruptedException {
        JobConf job = fileSystems.newJob(settings);
        job.getCredentials().addAll(credentials);
        Committers.defaultToAlgorithm1(job, settings);
        job.set(JOB_UUID, UUID.randomUUID().toString());
        Path target = qualified(folder != null ? folder : job.get(FileOutputFormat.OUTDIR), folder == null, job);
        boolean isNew = false;
        if (target != null) {
            fileSystems.announce(target, job);
            format.describeOutput(job, target);
            isNew = !target.getFileSystem(job).exists(target);
        }
        TaskAttemptContext context = context(format, job, AttemptIds.newJobId(), 0, 0);
        if (checkOutput) {
            format.check(context);
        }
        NewFolder made = null;
        if (target != null && isNew) {
            if (format.ignoresFolderName(job)
                    && !Committers.isConfigured(settings, target)
                    && NewFolder.renamesAtOnce(target)) {
                made = new TemporaryOutputFolder(target, format, job);
                job.set(FileOutputFormat.OUTDIR, made.path().toString());
            } else {
                made = new DirectFolder(target, format, job);
            }
        }
        OutputCommitter committer = format.committer(context);
        committer.setupJob(format.jobContext(context));
        if (made != null && Committers.isStock(committer, context, made.path())) {
            // The file committer only logs it when it cannot make the folder.
            if (!made.files().exists(made.path())) {
                throw new UsageException(
                        "Cannot make the output directory " + target + ". Check the path and its permissions.");
            } else if (checkOutput) {
                made.claim();
            }
        }
        return new CommittedSave(
                format, target == null ? "the output" : target.toString(), new DriverSide(committer, context, made));
    }

    /** Programs give a format that writes no files any text for a path, so only that format can refuse it. */
    private static @Nullable Path qualified(@Nullable String folder, boolean mayBeUnused, JobConf job)
            throws IOException {
        if (folder == null) {
            return null;
        }
        try {
            Path path = new Path(folder);
            return path.getFileSystem(job).makeQualified(path);
        } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
            if (mayBeUnused) {
                return null;
            }
            throw e;
        }
    }

    /** Hadoop's local file system throws an {@code Error} that names no path when a disk is full. */
    static IOException unwritable(String output, FSError error) {
        Throwable cause = error.getCause() == null ? error : error.getCause();
        return new IOException("Cannot write " + output + ": " + cause.getMessage(), cause);
    }

    @Override
    public Part openPart(int partition, int attempt, TaskIo task) throws IOException {
        JobConf job = task.fileSystems().newJob(settings);
        ownSettings.forEach(job::set);
        try {
            return PartAttempt.open(
                    format.forAttempt(), context(format, job, JobID.forName(jobId), partition, attempt), output, task);
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        } catch (FSError e) {
            throw unwritable(output, e);
        }
    }

    @Override
    public void commit(int partitions) throws IOException {
        DriverSide side = requireNonNull(driver);
        try {
            side.committer().commitJob(format.jobContext(side.context()));
            format.committed(side.context());
        } catch (FSError e) {
            throw unwritable(output, e);
        }
        NewFolder folder = side.folder();
        if (folder != null && Committers.isStock(side.committer(), side.context(), folder.path())) {
            folder.publish(side.context().getJobID(), partitions);
        }
    }

    @Override
    public void abort() {
        DriverSide side = requireNonNull(driver);
        NewFolder folder = side.folder();
        try (Closeable unused = folder == null ? () -> {} : folder::discard) {
            side.committer().abortJob(format.jobContext(side.context()), JobStatus.State.FAILED);
        } catch (IOException | RuntimeException | FSError e) {
            LOG.warn("Could not clean up {} after a failed save: {}", output, e.toString());
        }
    }

    private static TaskAttemptContext context(SaveFormat format, JobConf job, JobID id, int partition, int attempt) {
        return format.context(job, AttemptIds.assign(job, id, format.taskType(), partition, attempt));
    }
}
