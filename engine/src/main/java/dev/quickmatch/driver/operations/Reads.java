package dev.quickmatch.driver.operations;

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

/** Makes the RDDs that come from files and from Hadoop's input formats. */
public final class Reads {
    private Reads() {}

    public static RddHandle text(RddContext context, String paths, int minPartitions) {
        return stored(
                context, new TextInput(paths, minPartitions, TextOptions.of(context.settings()), settingsOf(context)));
    }

    /** As {@link #text}, but runs of lines may come as {@link dev.quickmatch.io.LineBlock}s. */
    public static RddHandle textInBlocks(RddContext context, String paths, int minPartitions) {
        TextOptions options = TextOptions.of(context.settings()).withBlocks();
        return stored(context, new TextInput(paths, minPartitions, options, settingsOf(context)));
    }

    public static RddHandle wholeText(RddContext context, String paths, int minPartitions) {
        return stored(
                context,
                new WholeTextInput(paths, minPartitions, TextOptions.of(context.settings()), settingsOf(context)));
    }

    /** An RDD of {@link dev.quickmatch.io.StoredFile}s. */
    public static RddHandle storedFiles(RddContext context, String paths, int minPartitions) {
        return stored(
                context,
                new StoredFilesInput(
                        paths,
                        Math.max(context.defaultParallelism(), minPartitions),
                        context.settings().get(FileKeys.OPEN_COST_BYTES),
                        context.settings().get(FileKeys.MAX_PARTITION_BYTES),
                        settingsOf(context)));
    }

    public static RddHandle fixedLength(RddContext context, String paths, int recordBytes, HadoopSettings settings) {
        return stored(context, new FixedLengthInput(paths, recordBytes, forReading(context, settings)));
    }

    public static RddHandle objects(RddContext context, String paths, int minPartitions) {
        FormatInput files = ObjectsInput.filesOf(paths, minPartitions, settingsOf(context));
        // The settings that skip bad files apply to the files alone, and not to records whose classes cannot be read
        // here.
        return Sources.stored(context, new ObjectsInput(filtered(context, files)));
    }

    /** Throws at once if the folder holds no whole checkpoint. */
    public static RddHandle checkpoint(RddContext context, String folder) {
        RddHandle rdd = Sources.stored(context, new CheckpointInput(folder, settingsOf(context)));
        rdd.partitions();
        return rdd;
    }

    public static RddHandle format(RddContext context, FormatInput input) {
        return stored(context, input.with(forReading(context, input.settings())));
    }

    /** Reads the input anew, and calls the function with each of Hadoop's splits and its pairs. */
    public static RddHandle mapSplits(
            RddContext context,
            FormatInput input,
            Function2<@Nullable Object, Iterator<@Nullable Object>, ? extends Iterator<?>> function) {
        return format(context, input.withSplitFirst())
                .then(
                        new Op.MapPartitions((index, records) -> {
                            Object split = records.next();
                            // The reader is opened whether or not the function asks for pairs.
                            var unused = records.hasNext();
                            return function.call(split, records);
                        }),
                        false);
    }

    private static RddHandle stored(RddContext context, RecordSource source) {
        return Sources.stored(context, filtered(context, source));
    }

    private static RecordSource filtered(RddContext context, RecordSource source) {
        RecordSource withoutBadFiles = WithoutBadFiles.of(source, context.settings());
        return context.settings().get(FileKeys.SKIP_EMPTY_SPLITS)
                ? new WithoutEmptyFiles(withoutBadFiles)
                : withoutBadFiles;
    }

    private static HadoopSettings settingsOf(RddContext context) {
        return forReading(context, context.hadoop().snapshot());
    }

    private static HadoopSettings forReading(RddContext context, HadoopSettings settings) {
        return context.settings().get(FileKeys.IGNORE_MISSING)
                        && !settings.entries().containsKey(FileKeys.IGNORE_MISSING.key())
                ? settings.with(Map.of(FileKeys.IGNORE_MISSING.key(), "true"))
                : settings;
    }
}
