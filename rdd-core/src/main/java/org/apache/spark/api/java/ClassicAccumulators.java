package org.apache.spark.api.java;

import org.apache.spark.Accumulable;
import org.apache.spark.AccumulableParam;
import org.apache.spark.Accumulator;
import org.apache.spark.AccumulatorParam;
import org.jspecify.annotations.Nullable;

/** The methods of {@link JavaSparkContext} that make the accumulators of Spark 1.x. */
abstract class ClassicAccumulators extends FileReading {
    public Accumulator<Integer> intAccumulator(int initialValue) {
        return intAccumulator(initialValue, null);
    }

    public Accumulator<Integer> intAccumulator(int initialValue, @Nullable String name) {
        return accumulator(
                initialValue,
                name,
                Untyped.<AccumulatorParam<Integer>>cast(AccumulatorParam.IntAccumulatorParam$.MODULE$));
    }

    public Accumulator<Double> doubleAccumulator(double initialValue) {
        return doubleAccumulator(initialValue, null);
    }

    public Accumulator<Double> doubleAccumulator(double initialValue, @Nullable String name) {
        return accumulator(
                initialValue,
                name,
                Untyped.<AccumulatorParam<Double>>cast(AccumulatorParam.DoubleAccumulatorParam$.MODULE$));
    }

    public Accumulator<Integer> accumulator(int initialValue) {
        return intAccumulator(initialValue);
    }

    public Accumulator<Integer> accumulator(int initialValue, String name) {
        return intAccumulator(initialValue, name);
    }

    public Accumulator<Double> accumulator(double initialValue) {
        return doubleAccumulator(initialValue);
    }

    public Accumulator<Double> accumulator(double initialValue, String name) {
        return doubleAccumulator(initialValue, name);
    }

    public <T> Accumulator<T> accumulator(T initialValue, AccumulatorParam<T> param) {
        return accumulator(initialValue, null, param);
    }

    public <T> Accumulator<T> accumulator(T initialValue, @Nullable String name, AccumulatorParam<T> param) {
        return sc().accumulator(initialValue, name, param);
    }

    public <R, T extends @Nullable Object> Accumulable<R, T> accumulable(R initialValue, AccumulableParam<R, T> param) {
        return accumulable(initialValue, null, param);
    }

    public <R, T extends @Nullable Object> Accumulable<R, T> accumulable(
            R initialValue, @Nullable String name, AccumulableParam<R, T> param) {
        return sc().accumulable(initialValue, name, param);
    }
}
