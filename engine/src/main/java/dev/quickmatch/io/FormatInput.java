package dev.quickmatch.io;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.closure.Stateless;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.InvalidInputException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.TaskAttemptID;
import org.apache.hadoop.mapreduce.TaskType;
import org.jspecify.annotations.Nullable;

/**
 * The pairs of a Hadoop input format. The driver and each split get their own format and configuration.
 *
 * @param paths null if the settings say what to read
 * @param splitFirst whether a partition gives Hadoop's split before its pairs
 */
public record FormatInput(Api api, @Nullable String paths, HadoopSettings settings, boolean splitFirst)
        implements RecordSource {

    /** A format of one of Hadoop's two APIs. */
    public interface Api extends Stateless {
        Class<?> format();

        List<Split> splits(JobConf job, FileRanges ranges) throws IOException, InterruptedException;

        Iterator<@Nullable Object> open(Object split, JobConf job, TaskAttemptID attempt, TaskIo task)
                throws IOException, InterruptedException;
    }

    public FormatInput withSplitFirst() {
        return new FormatInput(api, paths, settings, true);
    }

    public FormatInput with(HadoopSettings changed) {
        return new FormatInput(api, paths, changed, splitFirst);
    }

    @Override
    public List<Split> splits(FileSystems fileSystems) throws IOException {
        JobConf job = newJob(fileSystems);
        for (Path path : FileInputFormat.getInputPaths(job)) {
            fileSystems.announce(path, job);
        }
        FileRanges ranges = new FileRanges(settings, fileSystems);
        try {
            try {
                return api.splits(job, ranges);
            } catch (InvalidInputException | org.apache.hadoop.mapreduce.lib.input.InvalidInputException e) {
                if (!InputListing.skipsMissing(job)) {
                    throw e;
                }
                Path[] present = InputListing.withoutMissing(FileInputFormat.getInputPaths(job), job);
                if (present.length == 0) {
                    return List.of();
                }
                FileInputFormat.setInputPaths(job, present);
                return api.splits(job, ranges);
            }
        } catch (InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    @Override
    public Iterator<@Nullable Object> open(Split given, TaskIo task) throws IOException {
        Split.OfFormat encoded = (Split.OfFormat) given;
        JobConf job = newJob(task.fileSystems());
        TaskAttemptID attempt = AttemptIds.assign(job, AttemptIds.newJobId(), TaskType.MAP, encoded.index(), 0);
        Object split = FormatSplits.decode(encoded, job, task.codecs());
        Supplier<Iterator<@Nullable Object>> pairs = () -> new FormatRecords(
                api.format(), FormatSplits.rangesOf(split), job, () -> api.open(split, job, attempt, task));
        // The split comes first even if its file cannot be opened, and is then skipped.
        return splitFirst
                ? Iterators.<@Nullable Object>concat(
                        Collections.<@Nullable Object>singleton(split).iterator(), Iterators.lazily(pairs))
                : pairs.get();
    }

    private JobConf newJob(FileSystems fileSystems) throws IOException {
        JobConf job = fileSystems.newJob(settings);
        if (paths != null) {
            // Both APIs read the key that this sets.
            FileInputFormat.setInputPaths(job, paths);
        }
        return job;
    }
}
