package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Repartitions random arrays of 4 kB. */
final class Blobs implements Workload.WithFloor {
    private static final int COUNT = 200_000;
    private static final int BYTES = 4096;
    private static final int PARTITIONS = 16;

    private static byte[] blob(long bits) {
        ByteBuffer blob = ByteBuffer.allocate(BYTES);
        for (int at = 0; at < BYTES; at += Long.BYTES) {
            blob.putLong(at, Seeded.mix(bits + at));
        }
        return blob.array();
    }

    private static long checksum(byte[] blob) {
        return ByteBuffer.wrap(blob).getLong(Long.BYTES * (blob[0] & 0xFF)) + blob.length;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Answer.of(Generated.records(sc, 36, inputs.scaled(COUNT), Blobs::blob)
                .repartition(PARTITIONS)
                .map(Blobs::checksum)
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            var blobs = new Exchange<>(36, inputs.scaled(COUNT), Blobs::blob, PARTITIONS, blob -> blob[0]);
            return Answer.of(TwoThreads.sum(
                    PARTITIONS,
                    partition -> blobs.bucket(partition).stream()
                            .mapToLong(Blobs::checksum)
                            .sum()));
        };
    }
}
