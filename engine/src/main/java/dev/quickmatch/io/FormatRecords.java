package dev.quickmatch.io;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.jspecify.annotations.Nullable;

/** The pairs of one split of a Hadoop input format. A failure names its file, and so does a file that was cut short. */
final class FormatRecords implements Iterator<@Nullable Object> {
    /** What the readers of a class's format are known to read. */
    private enum Kind {
        /** Sequence files or Avro files. */
        CONTAINERS,

        /** Another of Apache's formats. */
        LIBRARY,

        /** The program's readers may expect damage, and its functions may catch what they throw. */
        PROGRAM
    }

    private static final ClassValue<Kind> KINDS = new ClassValue<>() {
        @Override
        protected Kind computeValue(Class<?> format) {
            String maker = Stream.of(format.getMethods())
                    .filter(method -> method.getName().matches("(get|create)RecordReader"))
                    .map(Method::getDeclaringClass)
                    .map(Class::getName)
                    .reduce((one, other) -> one.startsWith("org.apache.") ? other : one)
                    .orElse("");
            if (maker.matches("org\\.apache\\.(avro\\..*|hadoop\\.mapred.*SequenceFile.*)")) {
                return Kind.CONTAINERS;
            }
            return maker.startsWith("org.apache.") ? Kind.LIBRARY : Kind.PROGRAM;
        }
    };

    private final Kind kind;
    private final List<Split.FileRange> ranges;
    private final JobConf job;
    private final Iterator<@Nullable Object> pairs;
    private boolean ended;

    /** @param ranges those that the split is known to read */
    FormatRecords(
            Class<?> format, List<Split.FileRange> ranges, JobConf job, Callable<Iterator<@Nullable Object>> open) {
        this.kind = KINDS.get(format);
        this.ranges = ranges;
        this.job = job;
        if (ranges.stream().anyMatch(range -> BlockCodecs.decompress(range.uri()))) {
            CompressionCodecs.substitute(job, BlockCodecs.ALL);
        }
        try {
            pairs = open.call();
        } catch (Exception | OutOfMemoryError e) {
            throw Sneaky.rethrow(named(e));
        }
    }

    @Override
    public boolean hasNext() {
        try {
            if (pairs.hasNext()) {
                return true;
            }
        } catch (Exception | OutOfMemoryError e) {
            throw Sneaky.rethrow(named(e));
        }
        if (!ended) {
            ended = true;
            ranges.stream()
                    .filter(range -> kind == Kind.CONTAINERS
                            || (kind == Kind.LIBRARY && range.uri().endsWith(".bz2")))
                    .forEach(this::checkEnd);
        }
        return false;
    }

    @Override
    public @Nullable Object next() {
        try {
            return pairs.next();
        } catch (Exception | OutOfMemoryError e) {
            throw Sneaky.rethrow(named(e));
        }
    }

    /** It is the business of the file's last split. */
    private void checkEnd(Split.FileRange range) {
        Path file = new Path(URI.create(range.uri()));
        try {
            FileSystem files = file.getFileSystem(job);
            long fileBytes = files.getFileStatus(file).getLen();
            if (range.start() + range.length() == fileBytes) {
                TruncationCheck.check(files, file, fileBytes);
            }
        } catch (IOException e) {
            throw Sneaky.rethrow(InputFile.unreadable(file.toString(), e));
        }
    }

    private Throwable named(Throwable failure) {
        // The reader of a combined split notes there which file it has come to.
        String file = ranges.size() == 1 ? InputFile.nameOf(ranges.get(0).uri()) : job.get(MRJobConfig.MAP_INPUT_FILE);
        if (file == null || failure instanceof InterruptedException || failure instanceof UsageException) {
            return failure;
        } else if (failure instanceof OutOfMemoryError error) {
            return InputFile.tooLarge("A record of " + file, error);
        }
        boolean programsOwn = !failure.getClass().getName().matches("(java|org\\.apache)\\..*");
        if (failure instanceof IOException unreadable && !programsOwn) {
            return InputFile.unreadable(file, unreadable);
        } else if (kind != Kind.PROGRAM && !programsOwn) {
            return new IllegalStateException("Cannot read " + file + ": " + failure, failure);
        }
        failure.addSuppressed(new IOException("It happened while reading " + file));
        return failure;
    }
}
