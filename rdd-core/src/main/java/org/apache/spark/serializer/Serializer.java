package org.apache.spark.serializer;

/**
 * A program's choice of serialiser. The engine accepts it and goes on choosing for each class, so an instance
 * serialises nothing itself.
 */
public abstract class Serializer {
    public Serializer() {}
}
