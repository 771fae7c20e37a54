package dev.quickmatch.codec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/** One Java serialisation stream in memory. A subclass may override {@link #replaceObject}. */
public class ObjectWriter extends ObjectOutputStream {
    final StreamDialect dialect;
    private final ByteArrayOutputStream bytes;

    protected ObjectWriter(StreamDialect dialect) throws IOException {
        this(dialect, new ByteArrayOutputStream(256));
    }

    private ObjectWriter(StreamDialect dialect, ByteArrayOutputStream bytes) throws IOException {
        super(bytes);
        this.dialect = dialect;
        this.bytes = bytes;
        enableReplaceObject(true);
    }

    /** The whole stream for one root. Call it once. */
    public byte[] bytesOf(Object root) throws IOException {
        writeObject(root);
        return toByteArray();
    }

    final byte[] toByteArray() throws IOException {
        flush();
        return bytes.toByteArray();
    }

    @Override
    protected final void writeClassDescriptor(ObjectStreamClass description) throws IOException {
        boolean inFull =
                dialect == StreamDialect.STANDARD || JdkClasses.mayDifferBetweenVersions(description.forClass());
        if (dialect == StreamDialect.COMPACT) {
            writeUTF(inFull ? "" : description.getName());
        }
        if (inFull) {
            super.writeClassDescriptor(description);
        }
    }
}
