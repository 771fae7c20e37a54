package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;

/** What the engine needs of a class named in {@code spark.kryo.registrator}. */
public interface KryoRegistration {
    /** Called for each Kryo instance in each JVM, and must do the same every time. */
    void registerClasses(Kryo kryo);
}
