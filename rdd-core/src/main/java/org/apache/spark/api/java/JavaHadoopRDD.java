package org.apache.spark.api.java;

import java.util.Iterator;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.rdd.HadoopRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag;

/** The pairs of an input format of Hadoop's old API. */
public class JavaHadoopRDD<K extends @Nullable Object, V extends @Nullable Object> extends JavaPairRDD<K, V> {
    private static final long serialVersionUID = 1L;

    private final HadoopRDD<K, V> source;

    JavaHadoopRDD(HadoopRDD<K, V> source) {
        super(source);
        this.source = source;
    }

    public JavaHadoopRDD(HadoopRDD<K, V> rdd, ClassTag<K> kClassTag, ClassTag<V> vClassTag) {
        super(rdd, kClassTag, vClassTag);
        this.source = rdd;
    }

    /** Calls the function with each split and its pairs. It reads the input, even if this RDD is cached. */
    public <R extends @Nullable Object> JavaRDD<R> mapPartitionsWithInputSplit(
            Function2<InputSplit, Iterator<Tuple2<K, V>>, Iterator<R>> f, boolean preservesPartitioning) {
        return new JavaRDD<>(source.mapSplits(Untyped.function(f), Object.class));
    }

    /** The default argument, for jars that Scala compiled. */
    public boolean mapPartitionsWithInputSplit$default$2() {
        return false;
    }
}
