package org.apache.spark.serializer;

/**
 * A program's choice of serialiser. The engine accepts it and goes on choosing for each class. An instance is for the
 * program's own use.
 */
public abstract class Serializer {
    public Serializer() {}

    public SerializerInstance newInstance() {
        throw new UnsupportedOperationException(getClass().getName() + " must override newInstance");
    }
}
