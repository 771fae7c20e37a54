package dev.quickmatch.plan;

import dev.quickmatch.io.RecordSink;
import dev.quickmatch.shuffle.KeySamples;
import java.io.Serializable;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;

/** Where a stage's records end. */
public sealed interface Output extends Serializable {

    /** Deals pairs to reducers, after combining them if there is a {@code combine}. Returns {@link KeySamples}. */
    record WriteShuffle(int shuffle, KeyPartitioner partitioner, Op.@Nullable Combine combine) implements Output {}

    /** Returns the records. */
    record Collect() implements Output {}

    /** Returns one long. */
    record Count() implements Output {}

    /**
     * Returns the records folded into one value.
     *
     * @param seeded whether to start from {@code zero}; if not, an empty partition returns nothing
     */
    record Fold(boolean seeded, @Nullable Object zero, Function2<@Nullable Object, @Nullable Object, ?> function)
            implements Output {}

    /** Returns nothing. */
    record Foreach(VoidFunction<@Nullable Object> function) implements Output {}

    /** Commits one part, and returns nothing. */
    record Save(RecordSink sink) implements Output {}
}
