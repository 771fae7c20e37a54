package org.apache.spark.api.java;

import org.apache.spark.rdd.RDD;
import scala.Tuple2;
import scala.reflect.ClassTag;

/** Scala code that was compiled against Spark calls the static methods of {@link JavaPairRDD} on this object. */
public final class JavaPairRDD$ {
    public static final JavaPairRDD$ MODULE$ = new JavaPairRDD$();

    private JavaPairRDD$() {}

    public <K, V> JavaPairRDD<K, V> fromRDD(RDD<Tuple2<K, V>> rdd, ClassTag<K> keys, ClassTag<V> values) {
        return JavaPairRDD.fromRDD(rdd, keys, values);
    }

    public <K, V> RDD<Tuple2<K, V>> toRDD(JavaPairRDD<K, V> rdd) {
        return rdd.rdd();
    }

    public <K, V> JavaPairRDD<K, V> fromJavaRDD(JavaRDD<Tuple2<K, V>> rdd) {
        return JavaPairRDD.fromJavaRDD(rdd);
    }
}
