package org.apache.spark.util;

import dev.quickmatch.executor.MergeableAccumulator;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.io.Serializable;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A value that tasks add to and the driver reads. Each task gets a copy that starts from zero, and the copy of the
 * attempt that counts is merged into the original once.
 */
public abstract class AccumulatorV2<IN extends @Nullable Object, OUT extends @Nullable Object>
        implements MergeableAccumulator<AccumulatorV2<IN, OUT>>, Serializable {
    private static final long serialVersionUID = 1L;

    private static final class Identity implements Serializable {
        private static final long serialVersionUID = 1L;

        final long id;
        final @Nullable String name;

        Identity(long id, @Nullable String name) {
            this.id = id;
            this.name = name;
        }
    }

    private @Nullable Identity identity;

    /** False in whatever was deserialised. */
    private transient boolean original = true;

    /** True in a copy that is on its way to a task, and false on its way back. */
    private boolean outbound;

    public AccumulatorV2() {}

    @Override
    public abstract boolean isZero();

    public abstract AccumulatorV2<IN, OUT> copy();

    /** Must leave it zero. */
    @Override
    public abstract void reset();

    public abstract void add(IN value);

    @Override
    public abstract void merge(AccumulatorV2<IN, OUT> other);

    public abstract OUT value();

    public AccumulatorV2<IN, OUT> copyAndReset() {
        AccumulatorV2<IN, OUT> copy = copy();
        copy.reset();
        return copy;
    }

    /** Programs call {@code SparkContext.register}. The updates of failed tasks never count. */
    public void register(SparkContext sc, Option<String> name, boolean countFailedValues) {
        if (identity != null) {
            throw new IllegalStateException("This accumulator is registered already");
        }
        identity = new Identity(sc.accumulators().register(this), name.isDefined() ? name.get() : null);
    }

    public final boolean isRegistered() {
        return identity != null;
    }

    public final boolean isAtDriverSide() {
        return original;
    }

    @Override
    public final long id() {
        return identity().id;
    }

    public final Option<String> name() {
        return Option.apply(identity().name);
    }

    /** For Java serialisation. */
    public final Object writeReplace() throws ObjectStreamException {
        if (!original) {
            return this;
        }
        if (identity == null) {
            throw new InvalidObjectException("an accumulator of " + getClass().getName()
                    + " is not registered. Call sc.sc().register with it first.");
        }
        AccumulatorV2<IN, OUT> copy = copyAndReset();
        if (copy == this || !copy.isZero()) {
            throw new InvalidObjectException(
                    getClass().getName() + " must give a new accumulator that is zero, from copy() and then reset().");
        }
        copy.identity = identity;
        copy.original = false;
        copy.outbound = true;
        return copy;
    }

    @Override
    public String toString() {
        String kind = getClass().getSimpleName();
        return identity == null
                ? "Un-registered Accumulator: " + kind
                : kind + "(id: " + id() + ", name: " + name() + ", value: " + value() + ")";
    }

    /** The other one as this one's kind. */
    static <A> A sameKind(Class<A> kind, AccumulatorV2<?, ?> other) {
        if (!kind.isInstance(other)) {
            throw new UnsupportedOperationException("A " + kind.getName() + " cannot merge a "
                    + other.getClass().getName());
        }
        return kind.cast(other);
    }

    private Identity identity() {
        if (identity == null) {
            throw new IllegalStateException("This accumulator is not registered. Call sc.sc().register with it first.");
        }
        return identity;
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        TaskContext task = TaskContext.get();
        if (outbound && task != null) {
            outbound = false;
            task.registerAccumulator(this);
        }
    }
}
