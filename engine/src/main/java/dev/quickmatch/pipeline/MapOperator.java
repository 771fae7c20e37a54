package dev.quickmatch.pipeline;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.Pairs;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One record out for each one in. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class MapOperator extends Operator {
    private final Op.PerRecord op;

    MapOperator(Op.PerRecord op) {
        this.op = op;
    }

    @Override
    public void accept(@Nullable Object record) throws Exception {
        sink.accept(apply(record));
    }

    @Override
    public boolean hasNext() {
        return source.hasNext();
    }

    @Override
    public @Nullable Object next() {
        try {
            return apply(source.next());
        } catch (Exception e) {
            throw Sneaky.rethrow(e);
        }
    }

    private @Nullable Object apply(@Nullable Object record) throws Exception {
        if (op instanceof Op.MapRecords map) {
            return map.function().call(record);
        } else if (op instanceof Op.MapToPair map) {
            return map.function().call(record);
        }
        if (op instanceof Op.MapToDouble map) {
            return map.function().call(record);
        }
        Tuple2<?, ?> pair = Pairs.of(record);
        Object value = ((Op.MapValues) op).function().call(pair._2());
        return new Tuple2<>(pair._1(), value);
    }
}
