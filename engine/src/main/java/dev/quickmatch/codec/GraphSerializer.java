package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.InputStream;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Serialises any object graph, with its shared references and cycles. Used by one thread at a time.
 *
 * <p>Kryo takes a graph in which it is known to copy every class faithfully. A graph with any other class goes whole
 * to Java serialisation, because references do not survive the border between the two.
 */
final class GraphSerializer {
    private static final int BY_KRYO = 0;
    private static final int BY_JAVA = 1;
    private static final int KEPT_BUFFER_BYTES = 1 << 20;

    private final Codecs codecs;
    private final CheckedKryo kryo;
    private final Input input = new Input();
    private Output output = new Output(256, -1);

    /** For a segmented sink: what Kryo has written beyond a buffer that does not grow. */
    private final BlockQueue blocks = new BlockQueue();

    private @Nullable Output blockOutput;

    /**
     * Whether Kryo has met an object that needs Java. It is a flag, since a user's serialiser may wrap or swallow the
     * exception.
     */
    private boolean needsJava;

    /** The chunk that is being written, or read. */
    private @Nullable ByteSink sink;

    private @Nullable ByteSource source;

    GraphSerializer(Codecs codecs) {
        this.codecs = codecs;
        kryo = new CheckedKryo(codecs, false, new FallBackToJava());
        kryo.registerInternal(SharedText.class, new ByNumber());
    }

    /** Writes a byte that says who wrote, the length, and the graph. */
    void write(Object root, ByteSink out) {
        if (out.isSegmented() && blockOutput == null) {
            blockOutput = new Output(blocks, ByteSink.SLICE_BYTES);
        }
        Output target = out.isSegmented() ? requireNonNull(blockOutput) : output;
        if (tryKryo(root, target, out)) {
            put(BY_KRYO, target.getBuffer(), target.position(), out);
        } else {
            blocks.clear();
            byte[] bytes = byJava(root, out);
            put(BY_JAVA, bytes, bytes.length, out);
        }
        if (output.position() > KEPT_BUFFER_BYTES) {
            output = new Output(256, -1);
        }
    }

    private boolean tryKryo(Object root, Output target, ByteSink out) {
        needsJava = false;
        sink = out;
        target.reset();
        try {
            kryo.writeClassAndObject(target, root);
        } catch (RuntimeException | LinkageError e) {
            if (!needsJava) {
                throw KryoSetup.rethrow(e);
            }
        }
        sink = null;
        return !needsJava;
    }

    private byte[] byJava(Object root, ByteSink out) {
        try {
            return StandInWriter.write(root, StreamDialect.COMPACT, codecs, out);
        } catch (IOException e) {
            throw new IllegalArgumentException(explain(root.getClass().getName(), e), e);
        }
    }

    private static String explain(String rootClass, IOException failure) {
        String refused = "A " + rootClass + " cannot be serialised";
        if (!(failure instanceof NotSerializableException)) {
            return refused + ": " + failure.getMessage();
        }
        return rootClass.equals(failure.getMessage())
                ? refused + ". Put only its data in the record, or register a Kryo serialiser for it."
                : refused + ": it holds a " + failure.getMessage()
                        + ". Leave that out of the record, or mark its field transient.";
    }

    private void put(int writer, byte[] bytes, int length, ByteSink out) {
        out.putByte(writer);
        out.putCount(blocks.sizeWith(length));
        blocks.moveTo(out);
        out.putBytes(bytes, length);
    }

    Object read(ByteSource in) {
        boolean byJava = in.getByte() == BY_JAVA;
        int length = in.getCount();
        try {
            if (byJava) {
                return StandInReader.read(in.stream(length), StreamDialect.COMPACT, codecs, in);
            }
            source = in;
            Object root = byKryo(in, length);
            source = null;
            return root;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (RuntimeException | LinkageError e) {
            throw KryoSetup.rethrow(e);
        }
    }

    /** Kryo changes bytes for a moment while it reads text, and other tasks may be reading them, so it gets copies. */
    private Object byKryo(ByteSource in, int length) throws IOException {
        if (length > KEPT_BUFFER_BYTES) {
            try (InputStream stream = in.stream(length)) {
                return kryo.readClassAndObject(new Input(stream, KEPT_BUFFER_BYTES));
            }
        }
        input.setBuffer(in.getBytes(length));
        Object root = kryo.readClassAndObject(input);
        input.setBuffer(new byte[0]);
        return root;
    }

    /** A {@link SharedText}, as its number in the chunk. */
    private final class ByNumber extends Serializer<Object> {
        @Override
        public void write(Kryo kryo, Output out, Object value) {
            out.writeVarInt(requireNonNull(sink).numberOf((SharedText) value), true);
        }

        @Override
        public Object read(Kryo kryo, Input in, Class<?> type) {
            return requireNonNull(source).sharedText(in.readVarInt(true));
        }
    }

    /** Ends Kryo's try at an object that only Java serialisation is trusted with. */
    private final class FallBackToJava extends Serializer<Object> {
        @Override
        public void write(Kryo kryo, Output out, Object value) {
            needsJava = true;
            throw new NeedsJava();
        }

        @Override
        public Object read(Kryo kryo, Input in, Class<?> type) {
            throw new IllegalStateException(
                    "A Kryo serialiser reads a " + type.getName() + " where it wrote an object of another class");
        }
    }

    /** Thrown for every such record, so it takes no stack trace. */
    private static final class NeedsJava extends KryoException {
        private static final long serialVersionUID = 1L;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
