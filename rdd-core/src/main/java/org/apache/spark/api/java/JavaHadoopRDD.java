package org.apache.spark.api.java;

import dev.quickmatch.driver.Driver;
import dev.quickmatch.driver.Reads;
import dev.quickmatch.io.FormatInput;
import java.util.Iterator;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.spark.api.java.function.Function2;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The pairs of an input format of Hadoop's old API. */
public class JavaHadoopRDD<K extends @Nullable Object, V extends @Nullable Object> extends JavaPairRDD<K, V> {
    private static final long serialVersionUID = 1L;

    private final transient FormatInput input;

    JavaHadoopRDD(Driver driver, FormatInput input) {
        super(Reads.format(driver, input));
        this.input = input;
    }

    /** Calls the function with each split and its pairs. It reads the input, even if this RDD is cached. */
    public <R extends @Nullable Object> JavaRDD<R> mapPartitionsWithInputSplit(
            Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
        return new JavaRDD<>(Reads.mapSplits(data().driver(), input, Untyped.function(f)));
    }
}
