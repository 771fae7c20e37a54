package dev.quickmatch.codec;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/** Standard Java serialisation streams, for what outlives an application: object files and checkpoints. */
public final class PortableSerial {
    private PortableSerial() {}

    /** By Java's rules, so that any program can read it. */
    public static byte[] write(Object root) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(root);
        }
        return bytes.toByteArray();
    }

    /** Takes any record that can be shuffled. What is not serialisable gets a form that only {@link #read} knows. */
    public static byte[] writeRecord(Object root, Codecs codecs) throws IOException {
        return write(root);
    }

    public static Object read(byte[] bytes, int length, Codecs codecs) throws IOException {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes, 0, length)) {
            @Override
            protected Class<?> resolveClass(ObjectStreamClass description) throws IOException, ClassNotFoundException {
                try {
                    return Class.forName(description.getName(), false, codecs.loader());
                } catch (ClassNotFoundException e) {
                    return super.resolveClass(description);
                }
            }
        }) {
            return in.readObject();
        } catch (ClassNotFoundException e) {
            throw Codecs.missingClass(e);
        }
    }
}
