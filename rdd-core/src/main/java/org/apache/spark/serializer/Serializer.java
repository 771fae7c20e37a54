package org.apache.spark.serializer;

import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A program's choice of serialiser. As {@code spark.serializer}, a subclass writes the program's own classes. An instance
 * is also for the program's own use.
 */
public abstract class Serializer {
    private volatile @Nullable ClassLoader loader;

    public Serializer() {}

    public SerializerInstance newInstance() {
        throw new UnsupportedOperationException(getClass().getName() + " must override newInstance");
    }

    public Serializer setDefaultClassLoader(ClassLoader classLoader) {
        loader = classLoader;
        return this;
    }

    public Option<ClassLoader> defaultClassLoader() {
        return Option.apply(loader);
    }

    /** The engine never reorders bytes that a serialiser wrote, so it does not ask. */
    public boolean supportsRelocationOfSerializedObjects() {
        return false;
    }
}
