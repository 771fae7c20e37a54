package dev.quickmatch.io;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.PortableSerial;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.DataInputBuffer;
import org.apache.hadoop.io.DataOutputBuffer;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.lib.input.CombineFileSplit;
import org.apache.hadoop.mapreduce.lib.input.FileSplit;
import org.apache.hadoop.util.ReflectionUtils;
import org.jspecify.annotations.Nullable;

/** Carries the splits of both of Hadoop's APIs to tasks. */
final class FormatSplits {
    private FormatSplits() {}

    /** Only a file's split counts as empty: other formats report a length of zero when they do not know it. */
    static Split encode(Object split, int index, String @Nullable [] locations, FileRanges ranges) throws IOException {
        List<Split.FileRange> files = split instanceof CombineFileSplit ? List.of() : rangesOf(split);
        long length = -1;
        for (Split.FileRange file : files) {
            ranges.warnIfOneHugeTask(new Path(URI.create(file.uri())), file.length());
            length = file.length();
        }
        return new Split.OfFormat(
                split.getClass().getName(),
                bytesOf(split),
                index,
                files.size() == 1 ? files.get(0).start() : 0,
                Math.max(0, length),
                length == 0,
                hosts(locations),
                files.stream().map(Split.FileRange::uri).toList());
    }

    /** The parts of files that a split of Hadoop's stands for; none if it is of another kind. */
    static List<Split.FileRange> rangesOf(Object split) {
        List<Split.FileRange> ranges = new ArrayList<>();
        if (split instanceof FileSplit file) {
            add(ranges, file.getPath(), file.getStart(), file.getLength());
        } else if (split instanceof org.apache.hadoop.mapred.FileSplit file) {
            add(ranges, file.getPath(), file.getStart(), file.getLength());
        } else if (split instanceof CombineFileSplit group && group.getPaths() != null) {
            for (int i = 0; i < group.getNumPaths(); i++) {
                add(ranges, group.getPath(i), group.getOffset(i), group.getLength(i));
            }
        }
        return ranges;
    }

    /** A subclass may have no use for the path. */
    private static void add(List<Split.FileRange> ranges, @Nullable Path file, long start, long length) {
        if (file != null) {
            ranges.add(new Split.FileRange(file.toUri().toString(), start, length, List.of()));
        }
    }

    private static byte[] bytesOf(Object split) throws IOException {
        if (split instanceof Writable writable) {
            DataOutputBuffer out = new DataOutputBuffer();
            writable.write(out);
            return Arrays.copyOf(out.getData(), out.getLength());
        } else if (split instanceof Serializable) {
            return PortableSerial.write(split);
        }
        throw new UsageException("The input split " + split.getClass().getName()
                + " cannot be sent to a task. Make it Writable or Serializable.");
    }

    static Object decode(Split.OfFormat split, Configuration job, Codecs codecs) throws IOException {
        Class<?> type = job.getClassByNameOrNull(split.className());
        if (type == null) {
            throw new UsageException(
                    "The input split " + split.className() + " is missing here. Ship its jar with --jars.");
        } else if (!Writable.class.isAssignableFrom(type)) {
            return PortableSerial.read(split.bytes(), split.bytes().length, codecs);
        }
        Writable decoded = (Writable) ReflectionUtils.newInstance(type, job);
        DataInputBuffer in = new DataInputBuffer();
        in.reset(split.bytes(), split.bytes().length);
        decoded.readFields(in);
        return decoded;
    }

    /** File systems that do not know where their bytes are say "localhost". */
    static List<String> hosts(String @Nullable [] locations) {
        return locations == null
                ? List.of()
                : Arrays.stream(locations)
                        .filter(host -> host != null && !host.equals("localhost"))
                        .toList();
    }
}
