package dev.quickmatch.io;

import dev.quickmatch.config.Values;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.SplittableCompressionCodec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cuts text files into splits exactly where Hadoop's {@code mapred.TextInputFormat} does, as Spark's are. */
public final class TextSplits {
    private static final Logger LOG = LoggerFactory.getLogger(TextSplits.class);
    private static final String MIN_SPLIT_BYTES = "mapreduce.input.fileinputformat.split.minsize";
    private static final double LAST_SPLIT_SLACK = 1.1;
    private static final long LARGE_UNSPLITTABLE_BYTES = Values.GIB;

    private TextSplits() {}

    public static List<Split> of(String paths, int minSplits, HadoopSettings settings, FileSystems fileSystems)
            throws IOException {
        Configuration configuration = fileSystems.configuration(settings);
        CompressionCodecFactory codecs = fileSystems.compressionCodecs(settings);
        List<FileStatus> files = InputListing.list(paths, settings, fileSystems);
        long goalBytes = files.stream().mapToLong(FileStatus::getLen).sum() / Math.max(1, minSplits);
        long minBytes = Math.max(1, configuration.getLong(MIN_SPLIT_BYTES, 1));
        List<Split> splits = new ArrayList<>();
        for (FileStatus file : files) {
            String uri = file.getPath().toUri().toString();
            BlockLocation[] blocks = blocksOf(file, settings, fileSystems);
            CompressionCodec codec = codecs.getCodec(file.getPath());
            long start = 0;
            if (codec == null || codec instanceof SplittableCompressionCodec) {
                long splitBytes = Math.max(minBytes, Math.min(goalBytes, file.getBlockSize()));
                for (; (double) (file.getLen() - start) / splitBytes > LAST_SPLIT_SLACK; start += splitBytes) {
                    splits.add(new Split.FileRange(uri, start, splitBytes, bestHosts(blocks, start, splitBytes)));
                }
            } else if (file.getLen() > LARGE_UNSPLITTABLE_BYTES) {
                LOG.warn(
                        "{} ({}) is read by one task, because its compression cannot be split. Store it as several files, or with bzip2.",
                        file.getPath(),
                        Values.formatBytes(file.getLen()));
            }
            splits.add(new Split.FileRange(
                    uri, start, file.getLen() - start, bestHosts(blocks, start, file.getLen() - start)));
        }
        return splits;
    }

    private static BlockLocation[] blocksOf(FileStatus file, HadoopSettings settings, FileSystems fileSystems)
            throws IOException {
        if (InputListing.isLocal(file.getPath())) {
            return new BlockLocation[0];
        }
        return file instanceof LocatedFileStatus located
                ? located.getBlockLocations()
                : fileSystems.forInput(file.getPath(), settings).getFileBlockLocations(file, 0, file.getLen());
    }

    /** The hosts that hold at least half as much of the range as the one that holds most. */
    private static List<String> bestHosts(BlockLocation[] blocks, long start, long length) throws IOException {
        int found = Arrays.binarySearch(
                blocks, new BlockLocation(null, null, start, 0), Comparator.comparingLong(BlockLocation::getOffset));
        Map<String, Long> bytesByHost = new LinkedHashMap<>();
        for (int i = found >= 0 ? found : Math.max(0, -found - 2);
                i < blocks.length && blocks[i].getOffset() < start + length;
                i++) {
            long overlap = Math.min(start + length, blocks[i].getOffset() + blocks[i].getLength())
                    - Math.max(start, blocks[i].getOffset());
            for (String host : blocks[i].getHosts()) {
                bytesByHost.merge(host, overlap, Long::sum);
            }
        }
        long most = bytesByHost.values().stream().max(Long::compare).orElse(0L);
        bytesByHost.values().removeIf(bytes -> 2 * bytes < most);
        return List.copyOf(bytesByHost.keySet());
    }
}
