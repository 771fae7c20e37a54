package dev.quickmatch.codec;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;

/**
 * Stands in a Java stream for an object that Java would not write, or not write well. Checkpoints name this class, so
 * it keeps its name, and what it writes can only be added to.
 *
 * <pre>
 * stand-in: UTF "fields" | UTF class | int count | part...   a {@link PlainClass}
 *           UTF "parts"  | UTF class | int count | part...   any other {@link Form}
 *           UTF "kryo"   | UTF class | embedded              see {@link EmbeddedKryo}
 *           UTF "text"   | int number                        a {@link SharedText}; only inside a chunk
 *           UTF "hashed" | boolean isMap | list            a hash table in its order; only inside a chunk
 * part:     UTF name, or "" to go by position | boolean late | object, unless late
 * </pre>
 *
 * A late part leads back to an object that is still being written. It follows the stream's root, in the order in which
 * the stand-ins ended.
 */
final class StandIn implements Serializable {
    static final String FIELDS = "fields";
    static final String PARTS = "parts";
    static final String KRYO = "kryo";
    static final String TEXT = "text";
    static final String HASHED = "hashed";

    private static final long serialVersionUID = 1L;

    private transient Object value;

    StandIn(Object value) {
        this.value = value;
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        ((StandInWriter) out).writeInPlaceOf(value);
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        value = ((StandInReader) in).readOriginal();
    }

    private Object readResolve() {
        return value;
    }
}
