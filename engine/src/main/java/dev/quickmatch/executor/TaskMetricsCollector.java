package dev.quickmatch.executor;

import dev.quickmatch.base.Iterators;
import dev.quickmatch.codec.ChunkCompressor;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.events.TaskMetrics.Locality;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.io.Split;
import dev.quickmatch.memory.TaskResources;
import dev.quickmatch.pipeline.RecordCount;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.shuffle.FrequentKeys;
import dev.quickmatch.shuffle.PartitionedWriter;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Measures one attempt, on its own thread. */
final class TaskMetricsCollector {
    private static final int MOST_KEY_CHARS = 100;
    private static final List<String> UNSPLITTABLE = List.of(".gz", ".zst", ".lz4", ".snappy", ".deflate");

    final RecordCount inputCount = new RecordCount();
    private final ExecutorServices services;
    private long startNanos;
    private long startGcMillis;
    private Locality locality = Locality.NO_PREF;
    private long inputBytes;
    private long shuffleReadBytes;
    private long shuffleWriteBytes;
    private long spilledOutputBytes;
    private long outputRecords;
    private long outputBytes;
    private long shuffleReadRecords;
    private long shuffleWriteRecords;
    private @Nullable String unsplittableFile;
    private @Nullable FrequentKeys frequentKeys;

    TaskMetricsCollector(ExecutorServices services) {
        this.services = services;
    }

    void start() {
        startNanos = System.nanoTime();
        startGcMillis = services.gcClock.millis(startNanos);
    }

    void opened(Split split) {
        inputBytes += split.length();
        if (split instanceof Split.FileRange range && UNSPLITTABLE.stream().anyMatch(range.uri()::endsWith)) {
            unsplittableFile = range.uri();
        }
        if (!split.hosts().isEmpty()) {
            readFrom(split.hosts());
        }
    }

    void readOwnCache() {
        noteLocality(Locality.PROCESS_LOCAL);
    }

    void readFrom(List<String> hosts) {
        noteLocality(
                services.self != null && hosts.contains(services.self.address().host())
                        ? Locality.NODE_LOCAL
                        : Locality.ANY);
    }

    private void noteLocality(Locality further) {
        locality = further.compareTo(locality) > 0 ? further : locality;
    }

    Iterator<byte[]> fetched(Iterator<byte[]> chunks) {
        return Iterators.map(chunks, chunk -> {
            shuffleReadBytes += chunk.length;
            byte[] plain = ChunkCompressor.inflated(chunk);
            shuffleReadRecords += ChunkWriter.recordsIn(plain);
            return plain;
        });
    }

    void published(PartitionedWriter output) {
        shuffleWriteBytes = output.writtenBytes();
        shuffleWriteRecords = output.writtenRecords();
        spilledOutputBytes = output.spilledBytes();
    }

    RecordSink.Part saving(RecordSink.Part part) {
        long before = FileSystems.bytesWrittenByThisThread();
        return new RecordSink.Part() {
            @Override
            public void write(@Nullable Object record) throws IOException {
                part.write(record);
                outputRecords++;
            }

            @Override
            public boolean commitIf(BooleanSupplier allowed) throws IOException {
                boolean committed = part.commitIf(allowed);
                outputBytes = FileSystems.bytesWrittenByThisThread() - before;
                return committed;
            }

            @Override
            public void close() throws IOException {
                part.close();
            }
        };
    }

    FrequentKeys frequentKeys() {
        if (frequentKeys == null) {
            frequentKeys = new FrequentKeys();
        }
        return frequentKeys;
    }

    private TaskMetrics.@Nullable LargestKey largestKey() {
        FrequentKeys keys = frequentKeys;
        return keys == null || keys.pairs() == 0
                ? null
                : new TaskMetrics.LargestKey(
                        keys.pairsOfCommonest(),
                        keys.pairs(),
                        services.settings.get(UiKeys.SHOW_KEYS) ? textOf(keys.commonestKey()) : null);
    }

    private @Nullable String textOf(@Nullable Object key) {
        try {
            return Redaction.redact(services.settings, String.valueOf(key), MOST_KEY_CHARS);
        } catch (RuntimeException | StackOverflowError | LinkageError e) {
            // The program has never called this toString, so its job must not depend on it.
            return null;
        }
    }

    TaskMetrics finish(TaskResources resources, TaskOutcome outcome) {
        long nowNanos = System.nanoTime();
        long runMillis = TimeUnit.NANOSECONDS.toMillis(nowNanos - startNanos);
        long resultBytes = 0;
        if (outcome instanceof TaskOutcome.Succeeded succeeded) {
            for (byte[] chunk : succeeded.chunks()) {
                resultBytes += chunk.length;
            }
        }
        return new TaskMetrics(
                locality,
                runMillis,
                Math.min(runMillis, services.gcClock.millis(nowNanos) - startGcMillis),
                inputBytes,
                shuffleReadBytes,
                shuffleWriteBytes,
                resources.spilledBytes() - spilledOutputBytes,
                resultBytes,
                unsplittableFile,
                inputCount.records(),
                outputRecords,
                outputBytes,
                shuffleReadRecords,
                shuffleWriteRecords,
                largestKey());
    }
}
