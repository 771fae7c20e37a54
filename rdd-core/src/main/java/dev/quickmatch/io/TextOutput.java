package dev.quickmatch.io;

import dev.quickmatch.codec.Stateless;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapreduce.JobStatus;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.task.TaskAttemptContextImpl;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder of text files being written through Hadoop's committer. It always uses algorithm 1, under which no part
 * file appears before every task has succeeded.
 *
 * @param folderUri the qualified folder, in its escaped form
 * @param jobStamp makes the names of attempts unique to this save
 * @param codecClass the compression, if any
 */
public record TextOutput(
        String folderUri, String jobStamp, @Nullable String codecClass, HadoopSettings settings)
        implements RecordSink, Stateless {
    private static final Logger LOG = LoggerFactory.getLogger(TextOutput.class);

    /** Refuses a folder that exists, and prepares a new one. Called on the driver, before any task. */
    public static TextOutput begin(
            String folder, @Nullable String codecClass, HadoopSettings settings, FileSystems fileSystems)
            throws IOException {
        Path path = new Path(folder);
        FileSystem fileSystem = fileSystems.of(path, settings);
        path = fileSystem.makeQualified(path);
        if (fileSystem.exists(path)) {
            throw new FileAlreadyExistsException(
                    "Output directory " + path + " already exists. Delete it, or name another.");
        }
        Configuration configuration = fileSystems.configuration(settings);
        String codec = codecClass == null && configuration.getBoolean(FileOutputFormat.COMPRESS, false)
                ? configuration.get(FileOutputFormat.COMPRESS_CODEC, DefaultCodec.class.getName())
                : codecClass;
        TextOutput output =
                new TextOutput(path.toUri().toString(), Long.toString(System.currentTimeMillis()), codec, settings);
        // The committer only logs it when it cannot make the folder.
        if (!fileSystem.mkdirs(path)) {
            throw new UsageException(
                    "Cannot make the output directory " + path + ". Check the path and its permissions.");
        }
        TaskAttemptContext context = output.context(0, 0, fileSystems);
        output.committer(context).setupJob(context);
        return output;
    }

    /** Publishes the part files and {@code _SUCCESS}. */
    @Override
    public void commit(FileSystems fileSystems) throws IOException {
        TaskAttemptContext context = context(0, 0, fileSystems);
        committer(context).commitJob(context);
    }

    /** Removes what the tasks wrote, and the folder if that leaves it empty, so that the job can be run again. */
    @Override
    public void abort(FileSystems fileSystems) {
        try {
            TaskAttemptContext context = context(0, 0, fileSystems);
            committer(context).abortJob(context, JobStatus.State.FAILED);
            FileSystem fileSystem = fileSystems.of(folder(), settings);
            if (fileSystem.listStatus(folder()).length == 0) {
                fileSystem.delete(folder(), false);
            }
        } catch (IOException e) {
            LOG.warn("Could not clean up {}: {}", folder(), e.toString());
        }
    }

    @Override
    public Part openPart(int partition, int attempt, TaskIo task) throws IOException {
        FileSystems fileSystems = task.fileSystems();
        TaskAttemptContext context = context(partition, attempt, fileSystems);
        FileOutputCommitter committer = committer(context);
        CompressionCodec codec = codecClass == null ? null : codec(codecClass, context.getConfiguration());
        String name =
                String.format(Locale.ROOT, "part-%05d%s", partition, codec == null ? "" : codec.getDefaultExtension());
        OutputStream file = fileSystems.of(folder(), settings).create(new Path(committer.getWorkPath(), name), false);
        return new PartFile(codec == null ? file : codec.createOutputStream(file), committer, context);
    }

    private static CompressionCodec codec(String name, Configuration configuration) throws IOException {
        try {
            return ReflectionUtils.newInstance(
                    configuration.getClassByName(name).asSubclass(CompressionCodec.class), configuration);
        } catch (ClassNotFoundException e) {
            throw new IOException("The compression codec " + name + " is missing here. Ship its jar with --jars.", e);
        }
    }

    private Path folder() {
        return new Path(URI.create(folderUri));
    }

    private TaskAttemptContext context(int partition, int attempt, FileSystems fileSystems) {
        TaskAttemptID id = new TaskAttemptID(jobStamp, 0, TaskType.MAP, partition, attempt);
        TaskAttemptContext context = new TaskAttemptContextImpl(fileSystems.configuration(settings), id);
        context.getConfiguration().setInt(FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION, 1);
        return context;
    }

    private FileOutputCommitter committer(TaskAttemptContext context) throws IOException {
        return new FileOutputCommitter(folder(), context);
    }
}
