package dev.quickmatch.driver;

import dev.quickmatch.config.FileKeys;
import dev.quickmatch.io.CheckpointInput;
import dev.quickmatch.io.FixedLengthInput;
import dev.quickmatch.io.FormatInput;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.ObjectsInput;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.io.StoredFilesInput;
import dev.quickmatch.io.TextInput;
import dev.quickmatch.io.TextOptions;
import dev.quickmatch.io.WholeTextInput;
import dev.quickmatch.io.WithoutBadFiles;
import dev.quickmatch.io.WithoutEmptyFiles;
import dev.quickmatch.plan.Op;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/** Makes the datasets that come from files and from Hadoop's input formats. */
public final class Reads {
    private Reads() {}

    public static Dataset text(Driver driver, String paths, int minPartitions) {
        return stored(
                driver, new TextInput(paths, minPartitions, TextOptions.of(driver.settings()), settingsOf(driver)));
    }

    public static Dataset wholeText(Driver driver, String paths, int minPartitions) {
        return stored(
                driver,
                new WholeTextInput(paths, minPartitions, TextOptions.of(driver.settings()), settingsOf(driver)));
    }

    /** Its records are {@link dev.quickmatch.io.StoredFile}s. */
    public static Dataset storedFiles(Driver driver, String paths, int minPartitions) {
        return stored(
                driver,
                new StoredFilesInput(
                        paths,
                        Math.max(driver.defaultParallelism(), minPartitions),
                        driver.settings().get(FileKeys.OPEN_COST_BYTES),
                        driver.settings().get(FileKeys.MAX_PARTITION_BYTES),
                        settingsOf(driver)));
    }

    public static Dataset fixedLength(Driver driver, String paths, int recordBytes) {
        return stored(driver, new FixedLengthInput(paths, recordBytes, settingsOf(driver)));
    }

    public static Dataset objects(Driver driver, String paths, int minPartitions) {
        FormatInput files = ObjectsInput.filesOf(paths, minPartitions, settingsOf(driver));
        // Only the files may be skipped, and not records whose classes cannot be read here.
        return Sources.stored(driver, new ObjectsInput(filtered(driver, files)));
    }

    /** Throws at once if the folder holds no whole checkpoint. */
    public static Dataset checkpoint(Driver driver, String folder) {
        Dataset data = Sources.stored(driver, new CheckpointInput(folder, settingsOf(driver)));
        data.partitions();
        return data;
    }

    public static Dataset format(Driver driver, FormatInput input) {
        return stored(driver, input.with(forReading(driver, input.settings())));
    }

    /** Reads the input anew, and calls the function with each of Hadoop's splits and its pairs. */
    public static Dataset mapSplits(
            Driver driver,
            FormatInput input,
            Function2<@Nullable Object, Iterator<@Nullable Object>, ? extends Iterator<?>> function) {
        return format(driver, input.withSplitFirst())
                .then(
                        new Op.MapPartitions((index, records) -> {
                            Object split = records.next();
                            // The reader is opened whether or not the function asks for pairs.
                            var unused = records.hasNext();
                            return function.call(split, records);
                        }),
                        false);
    }

    private static Dataset stored(Driver driver, RecordSource source) {
        return Sources.stored(driver, filtered(driver, source));
    }

    private static RecordSource filtered(Driver driver, RecordSource source) {
        RecordSource sound = WithoutBadFiles.of(source, driver.settings());
        return driver.settings().get(FileKeys.SKIP_EMPTY_SPLITS) ? new WithoutEmptyFiles(sound) : sound;
    }

    private static HadoopSettings settingsOf(Driver driver) {
        return forReading(driver, HadoopSettings.of(driver.hadoopConfiguration()));
    }

    private static HadoopSettings forReading(Driver driver, HadoopSettings settings) {
        return driver.settings().get(FileKeys.IGNORE_MISSING)
                ? settings.with(Map.of(FileKeys.IGNORE_MISSING.key(), "true"))
                : settings;
    }
}
