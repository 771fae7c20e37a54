package dev.quickmatch.codec;

import com.esotericsoftware.kryo.Kryo;
import dev.quickmatch.config.Settings;

/** The API offers this as a service, since only it knows the type that {@code spark.serializer} must name. */
public interface SerializerAdapter {
    /** Has this Kryo write the program's classes as the program's own serialiser would. */
    void setUp(Kryo kryo, Class<?> serializer, Settings settings);
}
