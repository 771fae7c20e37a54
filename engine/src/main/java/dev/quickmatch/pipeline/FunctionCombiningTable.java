package dev.quickmatch.pipeline;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.memory.Reservation;
import dev.quickmatch.plan.Op;
import dev.quickmatch.shuffle.CombiningTable;
import dev.quickmatch.shuffle.Pairs;
import dev.quickmatch.shuffle.ValueColumn;
import dev.quickmatch.shuffle.Workspace;
import java.util.Iterator;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Combines values with a user's functions. A template of {@link ClassCopies}. */
@SuppressWarnings("NullAway") // It does not see the @Nullable in the functions' type arguments.
final class FunctionCombiningTable extends CombiningTable {
    private final @Nullable Function<@Nullable Object, ?> create;
    private final Function2<@Nullable Object, @Nullable Object, ?> merge;

    FunctionCombiningTable(Op.Combine combine, Workspace workspace, Reservation reservation, boolean stableValues) {
        super(workspace, reservation, stableValues);
        this.create = combine.create();
        this.merge = combine.mergeValue();
    }

    @Override
    protected void absorbBatch() {
        try {
            for (int i = 0; i < batch.size(); i++) {
                combine(keys.numberOf(batch, i), batch.value(i));
            }
        } catch (Exception e) {
            throw Sneaky.rethrow(e);
        }
    }

    /** Each unboxed type has a call of its own, around which the JIT can drop the boxes. */
    private void combine(int row, @Nullable Object value) throws Exception {
        ValueColumn column = values;
        if (row == column.size()) {
            column.add(create == null ? value : create.call(value));
        } else if (column.holdsLongs()) {
            Object merged = merge.call(column.bitsAt(row), value);
            if (merged instanceof Long number) {
                column.setBits(row, number);
            } else {
                column.set(row, merged);
            }
        } else if (column.holdsInts()) {
            Object merged = merge.call((int) column.bitsAt(row), value);
            if (merged instanceof Integer number) {
                column.setBits(row, number);
            } else {
                column.set(row, merged);
            }
        } else if (column.holdsDoubles()) {
            Object merged = merge.call(Double.longBitsToDouble(column.bitsAt(row)), value);
            if (merged instanceof Double number) {
                column.setBits(row, Double.doubleToRawLongBits(number));
            } else {
                column.set(row, merged);
            }
        } else {
            column.set(row, merge.call(column.get(row), value));
        }
    }

    @Override
    public boolean fill(Iterator<@Nullable Object> pairs) {
        while (pairs.hasNext()) {
            Tuple2<?, ?> pair = Pairs.of(pairs.next());
            if (!add(pair._1(), pair._2())) {
                return false;
            }
        }
        return true;
    }
}
