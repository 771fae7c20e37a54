package org.apache.spark.rdd;

import dev.quickmatch.base.Internal;
import dev.quickmatch.driver.operations.RddContext;
import dev.quickmatch.driver.operations.Reads;
import dev.quickmatch.io.FormatInput;
import java.util.Iterator;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The pairs of an input format of either of Hadoop's APIs. */
@Internal
public final class HadoopFormatRDD<K extends @Nullable Object, V extends @Nullable Object> extends RDD<Tuple2<K, V>> {
    private static final long serialVersionUID = 1L;

    private final transient FormatInput input;

    HadoopFormatRDD(SparkContext context, RddContext engine, FormatInput input) {
        super(context, Reads.format(engine, input));
        this.input = input;
    }

    /** Reads the input anew, and calls the function with each of Hadoop's splits and its pairs. */
    public <R extends @Nullable Object> RDD<R> mapSplits(
            Function2<@Nullable Object, Iterator<@Nullable Object>, ? extends Iterator<?>> function) {
        return wrap(Reads.mapSplits(handle().context(), input, function));
    }
}
