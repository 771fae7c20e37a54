package dev.quickmatch.io;

import java.io.IOException;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** The base of the engine's own formats: a folder with one file for each partition. */
abstract class PartFiles implements SaveFormat {
    private static final long serialVersionUID = 1L;
    private static final String UNIQUE_NAMES = "fs.s3a.committer.staging.unique-filenames";

    private final HadoopSettings settings;

    PartFiles(HadoopSettings settings) {
        this.settings = settings;
    }

    static String name(int partition) {
        return String.format(Locale.ROOT, "part-%05d", partition);
    }

    static int partitionOf(TaskAttemptContext context) {
        return context.getTaskAttemptID().getTaskID().getId();
    }

    /** The compression that the configuration asks for, if any. */
    static @Nullable CompressionCodec codec(Configuration configuration) throws IOException {
        if (!configuration.getBoolean(FileOutputFormat.COMPRESS, false)) {
            return null;
        }
        String name = configuration.getTrimmed(FileOutputFormat.COMPRESS_CODEC, DefaultCodec.class.getName());
        try {
            return ReflectionUtils.newInstance(
                    configuration.getClassByName(name).asSubclass(CompressionCodec.class), configuration);
        } catch (ClassNotFoundException e) {
            throw new IOException("The compression codec " + name + " is missing here. Ship its jar with --jars.", e);
        }
    }

    @Override
    public void check(TaskAttemptContext context) throws IOException {
        Path folder = FileOutputFormat.getOutputPath(context);
        if (folder.getFileSystem(context.getConfiguration()).exists(folder)) {
            throw new FileAlreadyExistsException(
                    "Output directory " + folder + " already exists. Delete it, or name another.");
        }
    }

    @Override
    public OutputCommitter committer(TaskAttemptContext context) throws IOException {
        return Committers.of(settings, context);
    }

    @Override
    public void describeOutput(JobConf job, Path qualifiedFolder) {
        SaveFormat.super.describeOutput(job, qualifiedFolder);
        // Programs count on the parts' names, to which S3A's staging committers would add a UUID.
        if ("s3a".equals(qualifiedFolder.toUri().getScheme())
                && !settings.entries().containsKey(UNIQUE_NAMES)) {
            job.setBoolean(UNIQUE_NAMES, false);
        }
    }

    @Override
    public boolean ignoresFolderName(JobConf job) {
        return true;
    }

    @Override
    public boolean isOwnPart(String name) {
        return name.matches("part-\\d{5,}(\\.\\w+)?");
    }

    @Override
    public boolean alwaysWritesAFile() {
        return true;
    }

    FSDataOutputStream create(TaskAttemptContext context, OutputCommitter committer, String suffix, TaskIo task)
            throws IOException {
        Path file = new Path(Committers.workFolder(committer, context), name(partitionOf(context)) + suffix);
        // Under a committer without work folders, an earlier attempt may have left the file.
        FSDataOutputStream out = task.fileSystems().of(file, settings).create(file, true);
        // The writer closes it and reports failures, unless the writer or its codec fails first.
        task.resources().closeAtEnd(() -> IOUtils.closeStream(out));
        return out;
    }
}
