package dev.quickmatch.plan;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.io.Split;
import java.io.IOException;
import java.util.List;

/** What a task needs to make one partition of a source. It travels with the task, not with the stage. */
public sealed interface Input {

    /** The hosts on which it is cheapest to read. */
    default List<String> hosts() {
        return List.of();
    }

    /** Encoded records of the driver's. */
    record Slice(List<byte[]> chunks) implements Input {}

    /** The program's own description of a partition, serialised. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
    record Custom(byte[] partition, List<String> hosts) implements Input {}

    record Stored(Split split) implements Input {
        @Override
        public List<String> hosts() {
            return split.hosts();
        }
    }

    /** One for each of the source's splits. Lists its files, and throws if they are missing. */
    static List<Input> of(RecordSource source, FileSystems fileSystems) {
        try {
            return source.splits(fileSystems).stream().<Input>map(Stored::new).toList();
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }
}
