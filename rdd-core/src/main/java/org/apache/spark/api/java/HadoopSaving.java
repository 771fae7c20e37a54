package org.apache.spark.api.java;

import dev.quickmatch.driver.Dataset;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The methods of {@link JavaPairRDD} that write through Hadoop's output formats. */
abstract class HadoopSaving<K extends @Nullable Object, V extends @Nullable Object>
        extends AbstractJavaRDDLike<Tuple2<K, V>, JavaPairRDD<K, V>> {
    private static final long serialVersionUID = 1L;

    HadoopSaving(Dataset dataset) {
        super(dataset);
    }
}
