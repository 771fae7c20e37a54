package dev.quickmatch.pipeline;

import dev.quickmatch.plan.Output;
import java.util.List;
import org.apache.spark.api.java.function.VoidFunction;
import org.jspecify.annotations.Nullable;

/** Hands each record to a user's action. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class ForeachTerminal implements Terminal {
    private final VoidFunction<@Nullable Object> action;

    ForeachTerminal(Output.Foreach foreach) {
        this.action = foreach.function();
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        action.call(record);
    }

    @Override
    public List<byte[]> finish() {
        return List.of();
    }
}
