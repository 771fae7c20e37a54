package org.apache.spark.serializer;

import java.io.Serializable;
import org.apache.spark.SparkConf;

/** Names Java serialisation, for {@code spark.serializer} and {@code combineByKey}. */
public class JavaSerializer extends Serializer implements Serializable {
    private static final long serialVersionUID = 1L;

    public JavaSerializer() {}

    public JavaSerializer(SparkConf conf) {}
}
