package dev.quickmatch.pipeline;

import dev.quickmatch.plan.HashPartitioning;
import dev.quickmatch.plan.KeyPartitioner;
import dev.quickmatch.shuffle.KeySamples;
import dev.quickmatch.shuffle.Pairs;
import dev.quickmatch.shuffle.PartitionedWriter;
import dev.quickmatch.shuffle.Workspace;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Deals pairs to reducers. A template of {@link ClassCopies}. */
final class ShuffleTerminal implements Terminal {
    private final KeyPartitioner partitioner;
    private final int partitions;
    private final PartitionedWriter writer;
    private final Consumer<PartitionedWriter> publish;
    private final @Nullable KeySamples samples;

    ShuffleTerminal(KeyPartitioner partitioner, Workspace workspace, Consumer<PartitionedWriter> publish) {
        this.partitioner = partitioner;
        this.partitions = partitioner.numPartitions();
        this.writer = PartitionedWriter.open(workspace, partitions);
        this.publish = publish;
        this.samples = HashPartitioning.isDeclaredBy(partitioner) ? new KeySamples(workspace.codecs()) : null;
    }

    @Override
    public void accept(@Nullable Object record) {
        Tuple2<?, ?> pair = Pairs.plain(Pairs.of(record));
        Object key = pair._1();
        if (samples != null) {
            samples.offer(key);
        }
        int partition = partitioner.getPartition(key);
        if (partition < 0 || partition >= partitions) {
            throw outOfRange(partition);
        }
        writer.write(partition, pair);
    }

    private IllegalArgumentException outOfRange(int partition) {
        return new IllegalArgumentException(partitioner.getClass().getName() + " chose partition " + partition
                + ", but has " + partitions + " partitions");
    }

    @Override
    public List<byte[]> finish() {
        publish.accept(writer);
        return samples == null ? List.of() : samples.finish();
    }
}
