package dev.quickmatch.plan;

import dev.quickmatch.io.Split;
import java.util.List;

/** What a task needs to make one partition of a source. It travels with the task, not with the stage. */
public sealed interface Input {

    /** The hosts on which it is cheapest to read. */
    default List<String> hosts() {
        return List.of();
    }

    /** Encoded records of the driver's. */
    record Slice(List<byte[]> chunks) implements Input {}

    record Stored(Split split) implements Input {
        @Override
        public List<String> hosts() {
            return split.hosts();
        }
    }
}
