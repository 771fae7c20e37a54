package dev.quickmatch.driver.operations;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Makes the RDDs that lineages start from. */
public final class Sources {
    private Sources() {}

    /** The list is copied now, and its records are encoded when they are first needed. */
    public static RddHandle parallelize(RddContext context, List<?> records, int slices) {
        if (slices < 1) {
            throw new IllegalArgumentException("parallelize needs at least one partition, but was given " + slices);
        }
        List<?> copy = new ArrayList<>(records);
        Codecs codecs = context.codecs();
        return source(context, new Op.ReadSlice(), () -> {
            List<Input> inputs = new ArrayList<>(slices);
            List<byte[]> chunks = new ArrayList<>();
            ChunkWriter writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunks::add);
            for (int slice = 0, next = 0; slice < slices; slice++) {
                for (long end = (slice + 1L) * copy.size() / slices; next < end; next++) {
                    writer.write(copy.get(next));
                }
                writer.flush();
                inputs.add(new Input.Slice(List.copyOf(chunks)));
                chunks.clear();
            }
            return inputs;
        });
    }

    public static RddHandle empty(RddContext context) {
        return source(context, new Op.ReadSlice(), List::of);
    }

    /** The splits are worked out when the partitions are first needed. */
    static RddHandle stored(RddContext context, RecordSource source) {
        return source(
                context,
                new Op.Read(source),
                () -> Input.of(source, context.hadoop().fileSystems()));
    }

    private static RddHandle source(RddContext context, Op read, Supplier<List<Input>> discovery) {
        context.lifecycle().checkRunning();
        return new RddHandle(
                context,
                context.lineage().source(read, discovery, context.callSites().current()));
    }
}
