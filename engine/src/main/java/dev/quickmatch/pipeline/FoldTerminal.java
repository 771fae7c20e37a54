package dev.quickmatch.pipeline;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.plan.Output;
import java.util.List;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;

/** Folds records into one value. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class FoldTerminal implements Terminal {
    private final Function2<@Nullable Object, @Nullable Object, ?> function;
    private final Codecs codecs;
    private boolean started;
    private @Nullable Object value;

    FoldTerminal(Output.Fold fold, Codecs codecs) {
        this.function = fold.function();
        this.codecs = codecs;
        this.started = fold.seeded();
        this.value = fold.zero();
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        if (started) {
            value = function.call(value, record);
        } else {
            value = record;
            started = true;
        }
    }

    @Override
    public List<byte[]> finish() {
        return started ? codecs.encodeOne(value) : List.of();
    }
}
