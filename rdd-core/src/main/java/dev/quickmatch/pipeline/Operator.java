package dev.quickmatch.pipeline;

import dev.quickmatch.plan.Op;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A per-record step. It is wired either to a sink, and then only pushed to, or to a source, and then only pulled. */
abstract class Operator implements Sink, Iterator<@Nullable Object> {
    private static final Sink UNWIRED = record -> {
        throw new IllegalStateException("This operator has no sink");
    };

    Sink sink = UNWIRED;
    Iterator<@Nullable Object> source = Collections.emptyIterator();

    static Operator of(Op.PerRecord op, ClassCopies.Family family, int position, KillSwitch killSwitch) {
        if (op instanceof Op.Filter) {
            return family.create(Operator.class, FilterOperator.class, position, op, killSwitch);
        } else if (op instanceof Op.FlatMap || op instanceof Op.FlatMapToPair || op instanceof Op.FlatMapValues) {
            return family.create(Operator.class, FlatMapOperator.class, position, op, killSwitch);
        }
        return family.create(Operator.class, MapOperator.class, position, op);
    }
}
