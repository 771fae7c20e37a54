package org.apache.spark.serializer;

import java.io.Serializable;
import java.util.Map;
import org.apache.spark.SparkConf;

/** Names Java serialisation, for {@code spark.serializer} and {@code combineByKey}. */
public class JavaSerializer extends Serializer implements Serializable {
    private static final long serialVersionUID = 1L;

    public JavaSerializer() {}

    public JavaSerializer(SparkConf conf) {}

    /** Its bytes are a standard stream, which {@code ObjectInputStream} reads. */
    @Override
    public SerializerInstance newInstance() {
        return new PortableInstance(Map.of(), false);
    }
}
