package org.apache.spark;

import dev.quickmatch.base.Internal;
import java.io.Serializable;
import org.apache.spark.util.AccumulatorV2;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** The accumulator of Spark 1.x: tasks add terms of type {@code T}, and the driver reads a value of type {@code R}. */
public class Accumulable<R, T extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Total<R, T> total;

    @Internal
    public Accumulable(SparkContext context, R initialValue, AccumulableParam<R, T> param, @Nullable String name) {
        total = new Total<>(initialValue, param);
        total.register(context, Option.apply(name), false);
    }

    public long id() {
        return total.id();
    }

    public Option<String> name() {
        return total.name();
    }

    public R zero() {
        return total.param.zero(total.value);
    }

    public void add(T term) {
        total.add(term);
    }

    public void merge(R other) {
        total.addAll(other);
    }

    /** Only the driver can read it. */
    public R value() {
        checkOnDriver();
        return total.value;
    }

    /** In a task, what that task has added. */
    public R localValue() {
        return total.value;
    }

    /** Only the driver can set it. */
    public void setValue(R value) {
        checkOnDriver();
        total.value = value;
    }

    @Override
    public String toString() {
        return String.valueOf(total.value);
    }

    private void checkOnDriver() {
        if (!total.isAtDriverSide()) {
            throw new UnsupportedOperationException(
                    "A task can only add to an accumulator. Read or set its value on the driver.");
        }
    }

    private static final class Total<R, T extends @Nullable Object> extends AccumulatorV2<T, R> {
        private static final long serialVersionUID = 1L;

        final AccumulableParam<R, T> param;
        R value;
        private boolean zero;

        Total(R value, AccumulableParam<R, T> param) {
            this.value = value;
            this.param = param;
        }

        @Override
        public boolean isZero() {
            return zero;
        }

        /** It shares the value, which the reset that always follows replaces. */
        @Override
        public Total<R, T> copy() {
            return new Total<>(value, param);
        }

        @Override
        public void reset() {
            value = param.zero(value);
            zero = true;
        }

        @Override
        public void add(T term) {
            value = param.addAccumulator(value, term);
            zero = false;
        }

        void addAll(R other) {
            value = param.addInPlace(value, other);
            zero = false;
        }

        @Override
        public void merge(AccumulatorV2<T, R> other) {
            addAll(other.value());
        }

        @Override
        public R value() {
            return value;
        }
    }
}
