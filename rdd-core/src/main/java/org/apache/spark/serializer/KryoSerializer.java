package org.apache.spark.serializer;

import dev.quickmatch.config.SerialKeys;
import java.util.Map;
import java.io.Serializable;
import org.apache.spark.SparkConf;

/** Names Kryo, for {@code spark.serializer} and {@code combineByKey}. The context's settings set Kryo up. */
public class KryoSerializer extends Serializer implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, String> settings;

    public KryoSerializer(SparkConf conf) {
        settings = conf.clone().set(SerialKeys.SERIALIZER.key(), KryoSerializer.class.getName()).getAllAsJavaMap();
    }

    /** It takes whatever can be shuffled, and uses the registered serialisers. Its bytes are not those of Spark's. */
    @Override
    public SerializerInstance newInstance() {
        return new PortableInstance(settings, true);
    }
}
