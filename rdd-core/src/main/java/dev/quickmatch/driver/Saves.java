package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.FileKeys;
import dev.quickmatch.io.CheckpointOutput;
import dev.quickmatch.io.CommittedSave;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.NewApiOutput;
import dev.quickmatch.io.ObjectsOutput;
import dev.quickmatch.io.OldApiOutput;
import dev.quickmatch.io.SaveFormat;
import dev.quickmatch.io.TextOutput;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.jspecify.annotations.Nullable;

/** The actions that write files, or go through Hadoop's output formats. */
public final class Saves {
    private Saves() {}

    public static void text(Dataset data, String folder, @Nullable String codecClass) {
        HadoopSettings settings = settingsOf(data);
        save(data, new TextOutput(settings), folder, compressed(settings, codecClass), checksOutput(data));
    }

    public static void objects(Dataset data, String folder) {
        HadoopSettings settings = settingsOf(data);
        save(data, new ObjectsOutput(settings), folder, settings, checksOutput(data));
    }

    /** The job names the format of the old API, and where it writes. */
    public static void oldApi(Dataset data, Configuration job, @Nullable String codecClass) {
        save(data, new OldApiOutput(), null, compressed(HadoopSettings.of(job), codecClass), checksOutput(data));
    }

    /** The job names the format of the new API, and where it writes. */
    public static void newApi(Dataset data, Configuration job) {
        save(data, new NewApiOutput(), null, HadoopSettings.of(job), checksOutput(data));
    }

    /** Writes every partition to a folder that must not exist, for {@code CheckpointInput} to read. */
    public static void checkpoint(Dataset data, String folder) {
        HadoopSettings settings = settingsOf(data);
        save(data, new CheckpointOutput(data.partitions(), settings), folder, settings, true);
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

    private static boolean checksOutput(Dataset data) {
        return data.driver().settings().get(FileKeys.CHECK_OUTPUT);
    }

    private static void save(
            Dataset data, SaveFormat format, @Nullable String folder, HadoopSettings settings, boolean checkOutput) {
        Driver driver = data.driver();
        driver.checkRunning();
        try {
            Actions.save(data, CommittedSave.begin(format, folder, settings, checkOutput, driver.fileSystems()));
        } catch (IOException | InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }
}
