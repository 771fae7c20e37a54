package org.apache.spark.serializer;

import java.io.Serializable;
import org.apache.spark.SparkConf;

/** Names Kryo, for {@code spark.serializer} and {@code combineByKey}. The context's settings set Kryo up. */
public class KryoSerializer extends Serializer implements Serializable {
    private static final long serialVersionUID = 1L;

    public KryoSerializer(SparkConf conf) {}
}
