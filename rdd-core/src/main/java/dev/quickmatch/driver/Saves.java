package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.io.CheckpointOutput;
import dev.quickmatch.io.CommittedSave;
import dev.quickmatch.io.Committers;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.NewApiOutput;
import dev.quickmatch.io.ObjectsOutput;
import dev.quickmatch.io.OldApiOutput;
import dev.quickmatch.io.SaveFormat;
import dev.quickmatch.io.TextOutput;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/** The actions that write files, or go through Hadoop's output formats. */
public final class Saves {
    private Saves() {}

    public static void text(Dataset data, String folder, @Nullable String codecClass) {
        HadoopSettings settings = settingsOf(data);
        save(
                data,
                new TextOutput(settings),
                folder,
                compressed(settings, codecClass),
                new Credentials(),
                checksOutput(data));
    }

    public static void objects(Dataset data, String folder) {
        HadoopSettings settings = settingsOf(data);
        save(data, new ObjectsOutput(settings), folder, settings, new Credentials(), checksOutput(data));
    }

    /** The job names the format of the old API, and where it writes. */
    public static void oldApi(Dataset data, Configuration job, @Nullable String codecClass) {
        save(
                data,
                new OldApiOutput(),
                null,
                compressed(HadoopSettings.of(job), codecClass),
                credentialsOf(job),
                checksOutput(data));
    }

    /** The job names the format of the new API, and where it writes. */
    public static void newApi(Dataset data, Configuration job) {
        save(data, new NewApiOutput(), null, HadoopSettings.of(job), credentialsOf(job), checksOutput(data));
    }

    /** Writes every partition to a folder that must not exist, for {@code CheckpointInput} to read. */
    public static void checkpoint(Dataset data, String folder) {
        HadoopSettings settings = Committers.withoutChoice(settingsOf(data));
        save(data, new CheckpointOutput(data.partitions(), settings), folder, settings, new Credentials(), true);
    }

    private static HadoopSettings settingsOf(Dataset data) {
        return HadoopSettings.of(data.driver().hadoopConfiguration());
    }

    private static HadoopSettings compressed(HadoopSettings settings, @Nullable String codecClass) {
        return codecClass == null
                ? settings
                : settings.with(Map.of(
                        FileOutputFormat.COMPRESS,
                        "true",
                        FileOutputFormat.COMPRESS_CODEC,
                        codecClass,
                        FileOutputFormat.COMPRESS_TYPE,
                        "BLOCK"));
    }

    private static Credentials credentialsOf(Configuration job) {
        return job instanceof JobConf withCredentials ? withCredentials.getCredentials() : new Credentials();
    }

    private static boolean checksOutput(Dataset data) {
        return data.driver().settings().get(FileKeys.CHECK_OUTPUT);
    }

    private static void save(
            Dataset data,
            SaveFormat format,
            @Nullable String folder,
            HadoopSettings settings,
            Credentials credentials,
            boolean checkOutput) {
        Driver driver = data.driver();
        driver.checkRunning();
        try (ExitDelay unused = new ExitDelay()) {
            Actions.save(
                    data,
                    CommittedSave.begin(format, folder, settings, credentials, checkOutput, driver.fileSystems()));
        } catch (IOException | InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    /**
     * Keeps a JVM that is told to exit alive until the save, which the context's own hook cancels, has cleaned up or
     * committed. Hadoop runs its hooks in turn, so the file systems are still open meanwhile.
     */
    private static final class ExitDelay implements Runnable, AutoCloseable {
        private static final int LONGEST_SECONDS = 30;

        private final CountDownLatch ended = new CountDownLatch(1);

        ExitDelay() {
            try {
                ShutdownHookManager.get()
                        .addShutdownHook(
                                this, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1, LONGEST_SECONDS, TimeUnit.SECONDS);
            } catch (IllegalStateException e) {
                // The program saves in a hook of its own, for which the JVM waits anyway.
            }
        }

        @Override
        public void run() {
            try {
                ended.await();
            } catch (InterruptedException e) {
                // The time is up.
            }
        }

        @Override
        public void close() {
            ended.countDown();
            try {
                ShutdownHookManager.get().removeShutdownHook(this);
            } catch (IllegalStateException e) {
                // The JVM is exiting.
            }
        }
    }
}
