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

    static Operator of(Op.PerRecord op, ClassCopies.Family family, int position, KillFlag killFlag) {
        if (op instanceof Op.Filter) {
            return family.create(Operator.class, FilterOperator.class, position, op, killFlag);
        } else if (op instanceof Op.FlatMap || op instanceof Op.FlatMapToPair || op instanceof Op.FlatMapValues) {
            return family.create(Operator.class, FlatMapOperator.class, position, op, killFlag);
        }
        return family.create(Operator.class, MapOperator.class, position, op);
    }
}
