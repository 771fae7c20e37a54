package org.apache.spark.serializer;

import com.esotericsoftware.kryo.Kryo;

/** Gives classes serialisers of their own. Name it in {@code spark.kryo.registrator}. */
public interface KryoRegistrator {
    /** Called for each Kryo instance in each JVM, and must do the same every time. */
    void registerClasses(Kryo kryo);
}
