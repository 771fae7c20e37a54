package dev.quickmatch.codec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/** One Java serialisation stream in memory. A subclass may override {@link #replaceObject}. */
class ObjectWriter extends ObjectOutputStream {
    final Dialect dialect;
    private final ByteArrayOutputStream bytes;

    ObjectWriter(Dialect dialect) throws IOException {
        this(dialect, new ByteArrayOutputStream(256));
    }

    private ObjectWriter(Dialect dialect, ByteArrayOutputStream bytes) throws IOException {
        super(bytes);
        this.dialect = dialect;
        this.bytes = bytes;
        enableReplaceObject(true);
    }

    /** The whole stream for one root. Call it once. */
    byte[] bytesOf(Object root) throws IOException {
        writeObject(root);
        return toByteArray();
    }

    final byte[] toByteArray() throws IOException {
        flush();
        return bytes.toByteArray();
    }

    @Override
    protected final void writeClassDescriptor(ObjectStreamClass description) throws IOException {
        boolean inFull = dialect == Dialect.STANDARD || JdkClasses.mayDifferBetweenVersions(description.forClass());
        if (dialect == Dialect.COMPACT) {
            writeUTF(inFull ? "" : description.getName());
        }
        if (inFull) {
            super.writeClassDescriptor(description);
        }
    }
}
