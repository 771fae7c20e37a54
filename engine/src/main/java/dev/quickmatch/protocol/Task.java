package dev.quickmatch.protocol;

import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Input;
import dev.quickmatch.storage.BlockId;
import java.util.List;

/**
 * One attempt at one partition of a stage.
 *
 * @param run its {@link StageDefinition}
 * @param inputs the partitions of sources that it may have to read
 * @param cachedElsewhere the cached partitions behind it that other executors hold
 * @param replicaTargets where to put copies of the partitions that it caches, if their level asks for any
 */
public record Task(
        long id,
        int run,
        int partition,
        int attempt,
        List<SourcePartition> inputs,
        List<RemoteBlock> cachedElsewhere,
        List<Peer> replicaTargets) {

    public record SourcePartition(BlockId block, Input input) {}

    /** {@code adopt} says to cache it here too. */
    public record RemoteBlock(BlockId block, Peer holder, boolean adopt) {}
}
