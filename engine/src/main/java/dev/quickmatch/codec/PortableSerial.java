package dev.quickmatch.codec;

import java.io.IOException;
import java.io.NotSerializableException;

/** Standard Java serialisation streams, for what outlives an application: object files and checkpoints. */
public final class PortableSerial {
    private PortableSerial() {}

    /** By Java's rules, so that any program can read it. */
    public static byte[] write(Object root) throws IOException {
        try {
            return new ObjectWriter(StreamDialect.STANDARD).bytesOf(root);
        } catch (NotSerializableException e) {
            NotSerializableException explained = new NotSerializableException(e.getMessage()
                    + " is not Serializable, as everything in an object file must be. Make it so, mark the field that"
                    + " holds it transient, or map the records to something else before saving them.");
            explained.initCause(e);
            throw explained;
        }
    }

    /** Takes any record that can be shuffled. What is not serialisable gets a form that only {@link #read} knows. */
    public static byte[] writeRecord(Object root, Codecs codecs) throws IOException {
        return StandInWriter.write(root, StreamDialect.STANDARD, codecs, null);
    }

    public static Object read(byte[] bytes, int length, Codecs codecs) throws IOException {
        return StandInReader.read(bytes, 0, length, StreamDialect.STANDARD, codecs, null);
    }
}
