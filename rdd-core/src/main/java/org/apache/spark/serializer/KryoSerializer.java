package org.apache.spark.serializer;

import com.esotericsoftware.kryo.Kryo;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.SerialKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** Names Kryo, for {@code spark.serializer} and {@code combineByKey}. The context's settings set Kryo up. */
public class KryoSerializer extends Serializer implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The engine's Kryo, while a subclass's {@link #newKryo} adjusts it. */
    private static final ThreadLocal<@Nullable Kryo> ENGINES = new ThreadLocal<>();

    private final Map<String, String> settings;

    public KryoSerializer(SparkConf conf) {
        String key = SerialKeys.SERIALIZER.key();
        boolean isChosen = conf.get(key, "").equals(getClass().getName());
        settings = (isChosen ? conf : conf.clone().set(key, KryoSerializer.class.getName())).getAllAsJavaMap();
    }

    /** A Kryo 5 with the program's registrations. A subclass may adjust it, and must return that same one. */
    public Kryo newKryo() {
        Kryo engines = ENGINES.get();
        if (engines != null) {
            return engines;
        }
        Map<String, String> plain = new HashMap<>(settings);
        plain.put(SerialKeys.SERIALIZER.key(), KryoSerializer.class.getName());
        return new Codecs(Thread.currentThread().getContextClassLoader(), new Settings(plain)).newPlainKryo();
    }

    @SuppressWarnings("ReferenceEquality")
    void adjust(Kryo engines) {
        ENGINES.set(engines);
        try {
            if (newKryo() != engines) {
                throw new UsageException(getClass().getName() + ".newKryo must return the Kryo of super.newKryo().");
            }
        } finally {
            ENGINES.remove();
        }
    }

    /** It takes whatever can be shuffled, and uses the registered serialisers. Its bytes are not those of Spark's. */
    @Override
    public SerializerInstance newInstance() {
        return new PortableInstance(settings, true);
    }
}
