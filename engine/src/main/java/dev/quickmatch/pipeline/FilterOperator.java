package dev.quickmatch.pipeline;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.plan.Op;
import java.util.NoSuchElementException;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps some records. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class FilterOperator extends Operator {
    private final Function<@Nullable Object, Boolean> predicate;
    private final KillFlag killFlag;
    private @Nullable Object ahead;
    private boolean hasAhead;

    FilterOperator(Op.Filter op, KillFlag killFlag) {
        this.predicate = op.function();
        this.killFlag = killFlag;
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        if (predicate.call(record)) {
            sink.accept(record);
        }
    }

    @Override
    public boolean hasNext() {
        try {
            while (!hasAhead && source.hasNext()) {
                killFlag.check();
                Object record = source.next();
                if (predicate.call(record)) {
                    ahead = record;
                    hasAhead = true;
                }
            }
        } catch (Exception e) {
            throw Sneaky.rethrow(e);
        }
        return hasAhead;
    }

    @Override
    public @Nullable Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        hasAhead = false;
        return ahead;
    }
}
