package dev.quickmatch.scheduler;

import dev.quickmatch.plan.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** An action in progress: some partitions of a result stage, and what they have returned. */
final class Job {
    final int id;
    final Stage stage;
    final int firstPartition;
    private final List<List<byte[]>> results;
    private int unfinished;
    private long resultBytes;

    Job(int id, Stage stage, int firstPartition, int partitions) {
        this.id = id;
        this.stage = stage;
        this.firstPartition = firstPartition;
        this.results = new ArrayList<>(Collections.nCopies(partitions, List.of()));
        this.unfinished = partitions;
    }

    void record(int partition, List<byte[]> chunks) {
        results.set(partition - firstPartition, chunks);
        unfinished--;
        for (byte[] chunk : chunks) {
            resultBytes += chunk.length;
        }
    }

    boolean isFinished() {
        return unfinished == 0;
    }

    long resultBytes() {
        return resultBytes;
    }

    List<List<byte[]>> results() {
        return results;
    }
}
