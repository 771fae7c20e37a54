package dev.quickmatch.driver;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.Op;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Makes the datasets that lineages start from. */
public final class Sources {
    private Sources() {}

    /** The list is copied now, and its records are encoded when they are first needed. */
    public static Dataset parallelize(Driver driver, List<?> records, int slices) {
        if (slices < 1) {
            throw new IllegalArgumentException("parallelize needs at least one partition, but was given " + slices);
        }
        List<?> copy = new ArrayList<>(records);
        Codecs codecs = driver.codecs();
        return source(driver, new Op.ReadSlice(), () -> {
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

    public static Dataset empty(Driver driver) {
        return source(driver, new Op.ReadSlice(), List::of);
    }

    /** The splits are worked out when the partitions are first needed. */
    static Dataset stored(Driver driver, RecordSource source) {
        return source(driver, new Op.Read(source), () -> inputsOf(source, driver));
    }

    static List<Input> inputsOf(RecordSource source, Driver driver) {
        try {
            return source.splits(driver.fileSystems()).stream()
                    .<Input>map(Input.Stored::new)
                    .toList();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    private static Dataset source(Driver driver, Op read, Supplier<List<Input>> discovery) {
        driver.checkRunning();
        return new Dataset(driver, driver.lineage().source(read, discovery, driver.callSite()));
    }
}
