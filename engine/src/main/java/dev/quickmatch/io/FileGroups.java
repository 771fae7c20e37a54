package dev.quickmatch.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.JobID;
import org.apache.hadoop.mapreduce.lib.input.CombineFileSplit;
import org.apache.hadoop.mapreduce.lib.input.CombineTextInputFormat;
import org.apache.hadoop.mapreduce.task.JobContextImpl;

/** Gathers whole files into splits, by host and rack, with Hadoop's {@code CombineFileInputFormat}. */
final class FileGroups extends CombineTextInputFormat {
    private final List<FileStatus> files;

    private FileGroups(List<FileStatus> files) {
        this.files = files;
    }

    /** A split takes no further file once it has {@code fullBytes}, unless that is zero. */
    static List<Split> of(List<FileStatus> files, long fullBytes, HadoopSettings settings, FileSystems fileSystems)
            throws IOException {
        Configuration job = fileSystems.newJob(settings);
        for (String least : List.of(SPLIT_MINSIZE_PERNODE, SPLIT_MINSIZE_PERRACK)) {
            job.setLong(least, Math.min(job.getLong(least, 0), Math.max(0, fullBytes)));
        }
        FileGroups format = new FileGroups(files);
        format.setMaxSplitSize(fullBytes);
        List<Split> splits = new ArrayList<>();
        for (InputSplit split : format.getSplits(new JobContextImpl(job, new JobID()))) {
            CombineFileSplit group = (CombineFileSplit) split;
            splits.add(new Split.WholeFiles(
                    Arrays.stream(group.getPaths())
                            .map(path -> path.toUri().toString())
                            .toList(),
                    group.getLength(),
                    FormatSplits.hosts(group.getLocations())));
        }
        return splits;
    }

    @Override
    protected List<FileStatus> listStatus(JobContext job) {
        return files;
    }

    @Override
    protected boolean isSplitable(JobContext job, Path file) {
        return false;
    }
}
