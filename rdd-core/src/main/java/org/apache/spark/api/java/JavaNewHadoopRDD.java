package org.apache.spark.api.java;

import java.util.Iterator;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.rdd.HadoopFormatRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The pairs of an input format of Hadoop's new API. */
public class JavaNewHadoopRDD<K extends @Nullable Object, V extends @Nullable Object> extends JavaPairRDD<K, V> {
    private static final long serialVersionUID = 1L;

    private final HadoopFormatRDD<K, V> source;

    JavaNewHadoopRDD(HadoopFormatRDD<K, V> source) {
        super(source);
        this.source = source;
    }

    /** Calls the function with each split and its pairs. It reads the input, even if this RDD is cached. */
    public <R extends @Nullable Object> JavaRDD<R> mapPartitionsWithInputSplit(
            Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
        return new JavaRDD<>(source.mapSplits(Untyped.function(f)));
    }
}
