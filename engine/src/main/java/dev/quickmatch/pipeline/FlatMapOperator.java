package dev.quickmatch.pipeline;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import java.util.Collections;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Any number of records out for each one in. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class FlatMapOperator extends Operator {
    private final Op.PerRecord op;
    private final boolean keepsKey;
    private final KillFlag killFlag;
    private @Nullable Object current;
    private Iterator<?> expansion = Collections.emptyIterator();

    FlatMapOperator(Op.PerRecord op, KillFlag killFlag) {
        this.op = op;
        this.keepsKey = op instanceof Op.FlatMapValues;
        this.killFlag = killFlag;
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        Iterator<?> items = expand(record);
        while (items.hasNext()) {
            killFlag.check();
            sink.accept(output(record, items.next()));
        }
    }

    @Override
    public boolean hasNext() {
        try {
            while (!expansion.hasNext()) {
                // A user's iterator may have closed something when it ended, so it is not asked again.
                expansion = Collections.emptyIterator();
                if (!source.hasNext()) {
                    return false;
                }
                current = source.next();
                expansion = expand(current);
            }
        } catch (Exception e) {
            throw Sneaky.rethrow(e);
        }
        return true;
    }

    @Override
    public @Nullable Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        killFlag.check();
        return output(current, expansion.next());
    }

    private Iterator<?> expand(@Nullable Object record) throws Exception {
        if (op instanceof Op.FlatMap flatMap) {
            return flatMap.function().call(record);
        } else if (op instanceof Op.FlatMapToPair flatMap) {
            return flatMap.function().call(record);
        }
        return ((Op.FlatMapValues) op).function().call(Pairs.of(record)._2());
    }

    private @Nullable Object output(@Nullable Object record, @Nullable Object item) {
        return keepsKey ? new Tuple2<>(Pairs.of(record)._1(), item) : item;
    }
}
