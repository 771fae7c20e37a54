package dev.quickmatch.io;

import static org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter.FILEOUTPUTCOMMITTER_ALGORITHM_VERSION;
import static org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory.COMMITTER_FACTORY_CLASS;
import static org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory.COMMITTER_FACTORY_SCHEME;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.OutputCommitter;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.hadoop.mapreduce.lib.output.FileOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitter;
import org.apache.hadoop.mapreduce.lib.output.PathOutputCommitterFactory;
import org.slf4j.LoggerFactory;

/** Which committer a save's settings ask for. Hadoop's defaults ask for none. */
public final class Committers {
    private static final String OLD_API_CLASS = "mapred.output.committer.class";

    /** The driver sets it in a save's configuration, which its tasks get, so that they do not warn again. */
    private static final String WARNED = "quickmatch.committer.warned";

    private Committers() {}

    /** For files that are the engine's own business, such as checkpoints. */
    public static HadoopSettings withoutChoice(HadoopSettings settings) {
        Map<String, String> entries = new HashMap<>(settings.entries());
        entries.keySet()
                .removeIf(key -> key.equals(OLD_API_CLASS)
                        || key.equals(FILEOUTPUTCOMMITTER_ALGORITHM_VERSION)
                        || key.startsWith("mapreduce.outputcommitter.")
                        || namesStoreCommitter(key));
        return new HadoopSettings(entries);
    }

    /** Under Hadoop's default, algorithm 2, a job that fails leaves the files of the tasks that had succeeded. */
    static void defaultToAlgorithm1(JobConf job, HadoopSettings settings) {
        if (given(settings, FILEOUTPUTCOMMITTER_ALGORITHM_VERSION).isEmpty()) {
            job.setInt(FILEOUTPUTCOMMITTER_ALGORITHM_VERSION, 1);
        }
    }

    /** Whether the settings may lead to anything but Hadoop's file committer with algorithm 1. */
    static boolean isConfigured(HadoopSettings settings, Path folder) {
        return namesClass(settings)
                || namesFactory(settings, folder)
                || !given(settings, FILEOUTPUTCOMMITTER_ALGORITHM_VERSION).matches("1?");
    }

    /** The committer of the engine's own formats: the old API's if one is named, and else the new API's. */
    static OutputCommitter of(HadoopSettings settings, TaskAttemptContext context) throws IOException {
        JobConf job = (JobConf) context.getConfiguration();
        Path folder = FileOutputFormat.getOutputPath(context);
        if (namesClass(settings)) {
            return job.getOutputCommitter();
        } else if (namesFactory(settings, folder)) {
            try {
                return PathOutputCommitterFactory.createCommitter(folder, context);
            } catch (RuntimeException e) {
                // Spark asks no factory for such a save, so a site's settings may name one that only other jobs have.
                if (!Causes.include(e, ClassNotFoundException.class)) {
                    throw e;
                } else if (!job.getBoolean(WARNED, false)) {
                    job.setBoolean(WARNED, true);
                    LoggerFactory.getLogger(Committers.class)
                            .warn("{} is saved without the configured committer: {}", folder, e.getMessage());
                }
            }
        }
        return new FileOutputCommitter(folder, context);
    }

    /** Where an attempt writes. A committer that names no such folder has it write into the output, as in Hadoop. */
    static Path workFolder(OutputCommitter committer, TaskAttemptContext context) throws IOException {
        Path folder = FileOutputFormat.getOutputPath(context);
        if (committer instanceof org.apache.hadoop.mapred.FileOutputCommitter files) {
            return files.getWorkPath((org.apache.hadoop.mapred.TaskAttemptContext) context, folder);
        }
        return committer instanceof PathOutputCommitter paths ? paths.getWorkPath() : folder;
    }

    /** Whether it is Hadoop's file committer at work in that folder. A subclass may do anything. */
    static boolean isStock(OutputCommitter committer, TaskAttemptContext context, Path folder) {
        if (committer.getClass() == org.apache.hadoop.mapred.FileOutputCommitter.class) {
            return folder.equals(FileOutputFormat.getOutputPath(context));
        }
        return committer.getClass() == FileOutputCommitter.class
                && folder.equals(((FileOutputCommitter) committer).getOutputPath());
    }

    private static boolean namesClass(HadoopSettings settings) {
        String name = given(settings, OLD_API_CLASS);
        return !name.isEmpty() && !name.equals(org.apache.hadoop.mapred.FileOutputCommitter.class.getName());
    }

    private static boolean namesFactory(HadoopSettings settings, Path folder) {
        String scheme = folder.toUri().getScheme();
        return !given(settings, COMMITTER_FACTORY_CLASS).isEmpty()
                || !given(settings, COMMITTER_FACTORY_SCHEME + "." + scheme).isEmpty()
                || settings.entries().keySet().stream()
                        .anyMatch(key -> key.startsWith("fs." + scheme + ".") && namesStoreCommitter(key));
    }

    /** Such as {@code fs.s3a.committer.name}, for all buckets or one, which the scheme's default factory reads. */
    private static boolean namesStoreCommitter(String key) {
        return key.startsWith("fs.") && key.endsWith(".committer.name");
    }

    private static String given(HadoopSettings settings, String key) {
        return settings.entries().getOrDefault(key, "").strip();
    }
}
