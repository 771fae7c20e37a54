package org.apache.spark.serializer;

import com.esotericsoftware.kryo.Kryo;
import dev.quickmatch.codec.KryoRegistration;

/** Gives classes serialisers of their own. Name it in {@code spark.kryo.registrator}. */
public interface KryoRegistrator extends KryoRegistration {
    /** Called for each Kryo instance in each JVM, and must do the same every time. */
    @Override
    void registerClasses(Kryo kryo);
}
