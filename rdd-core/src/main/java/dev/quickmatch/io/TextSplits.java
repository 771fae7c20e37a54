package dev.quickmatch.io;

import dev.quickmatch.config.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.SplittableCompressionCodec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cuts text files into splits exactly where Hadoop's {@code mapred.TextInputFormat} does, as Spark's are. */
final class TextSplits {
    private static final Logger LOG = LoggerFactory.getLogger(TextSplits.class);
    private static final String MIN_SPLIT_BYTES = "mapreduce.input.fileinputformat.split.minsize";
    private static final double LAST_SPLIT_SLACK = 1.1;
    private static final long LARGE_UNSPLITTABLE_BYTES = Values.GIB;

    private TextSplits() {}

    static List<Split> of(String paths, int minSplits, HadoopSettings settings, FileSystems fileSystems)
            throws IOException {
        Configuration configuration = fileSystems.configuration(settings);
        CompressionCodecFactory codecs = fileSystems.compressionCodecs(settings);
        List<FileStatus> files = InputListing.list(paths, settings, fileSystems);
        long goalBytes = files.stream().mapToLong(FileStatus::getLen).sum() / Math.max(1, minSplits);
        long minBytes = Math.max(1, configuration.getLong(MIN_SPLIT_BYTES, 1));
        List<Split> splits = new ArrayList<>();
        for (FileStatus file : files) {
            String uri = file.getPath().toUri().toString();
            FileBlocks blocks = FileBlocks.of(file, fileSystems.of(file.getPath(), settings));
            CompressionCodec codec = codecs.getCodec(file.getPath());
            long start = 0;
            if (codec == null || codec instanceof SplittableCompressionCodec) {
                long splitBytes = Math.max(minBytes, Math.min(goalBytes, file.getBlockSize()));
                for (; (double) (file.getLen() - start) / splitBytes > LAST_SPLIT_SLACK; start += splitBytes) {
                    splits.add(new Split.FileRange(uri, start, splitBytes, blocks.bestHosts(start, splitBytes)));
                }
            } else if (file.getLen() > LARGE_UNSPLITTABLE_BYTES) {
                LOG.warn(
                        "{} ({}) is read by one task, because its compression cannot be split. Store it as several files, or with bzip2.",
                        file.getPath(),
                        Values.formatBytes(file.getLen()));
            }
            splits.add(new Split.FileRange(
                    uri, start, file.getLen() - start, blocks.bestHosts(start, file.getLen() - start)));
        }
        return splits;
    }
}
