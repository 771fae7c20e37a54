package dev.quickmatch.io;

import dev.quickmatch.config.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.SplittableCompressionCodec;
import org.apache.hadoop.mapreduce.lib.input.FileInputFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cuts files into ranges by the arithmetic of Hadoop's {@code FileInputFormat}. */
public final class FileRanges {
    private static final Logger LOG = LoggerFactory.getLogger(FileRanges.class);
    private static final double LAST_SPLIT_SLACK = 1.1;
    private static final long LARGE_UNSPLITTABLE_BYTES = Values.GIB;

    private final HadoopSettings settings;
    private final FileSystems fileSystems;
    private final CompressionCodecs codecs;

    FileRanges(HadoopSettings settings, FileSystems fileSystems) {
        this.settings = settings;
        this.fileSystems = fileSystems;
        this.codecs = fileSystems.compressionCodecs(settings);
    }

    /**
     * @param goalBytes the size of a range, unless a block is smaller
     * @param stepBytes every range begins at a multiple of it
     * @param cutsCompressed whether to cut the files whose compression allows it
     */
    List<Split> cut(List<FileStatus> files, long goalBytes, int stepBytes, boolean cutsCompressed) throws IOException {
        long minBytes = Math.max(1, fileSystems.configuration(settings).getLong(FileInputFormat.SPLIT_MINSIZE, 1));
        List<Split> splits = new ArrayList<>();
        for (FileStatus file : files) {
            String uri = file.getPath().toUri().toString();
            FileBlocks blocks = FileBlocks.of(file, fileSystems.of(file.getPath(), settings));
            CompressionCodec codec = codecs.of(file.getPath());
            long start = 0;
            if (codec == null || (cutsCompressed && codec instanceof SplittableCompressionCodec)) {
                long wanted = Math.max(minBytes, Math.min(goalBytes, file.getBlockSize()));
                long bytes = Math.max(stepBytes, wanted - wanted % stepBytes);
                for (; (double) (file.getLen() - start) / bytes > LAST_SPLIT_SLACK; start += bytes) {
                    splits.add(new Split.FileRange(uri, start, bytes, blocks.bestHosts(start, bytes)));
                }
            }
            long rest = file.getLen() - start;
            warnIfOneHugeTask(file.getPath(), rest);
            splits.add(new Split.FileRange(uri, start, rest, blocks.bestHosts(start, rest)));
        }
        return splits;
    }

    void warnIfOneHugeTask(Path file, long splitBytes) {
        CompressionCodec codec = splitBytes > LARGE_UNSPLITTABLE_BYTES ? codecs.of(file) : null;
        if (codec != null && !(codec instanceof SplittableCompressionCodec)) {
            LOG.warn(
                    "{} ({}) is read by one task, because its compression cannot be split. Store it as several files, or with bzip2.",
                    file,
                    Values.formatBytes(splitBytes));
        }
    }
}
