package dev.quickmatch.codec;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.IOException;
import java.io.InvalidClassException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's Kryo serialiser for one object in the middle of a Java stream. What that serialiser hands back to Kryo
 * becomes a Java stream in turn, unless Kryo has a lasting form for it. Used by one thread at a time.
 *
 * <pre>
 * embedded: UTF class of the serialiser | int length | Kryo's bytes
 * </pre>
 */
final class EmbeddedKryo {
    private final CheckedKryo kryo;
    private @Nullable StandInWriter writer;
    private @Nullable StandInReader reader;

    EmbeddedKryo(Codecs codecs) {
        kryo = new CheckedKryo(codecs, true, new NestedStream());
    }

    boolean isRegisteredByUser(Class<?> type) {
        try {
            return kryo.isRegisteredByUser(type);
        } catch (RuntimeException | LinkageError e) {
            throw KryoSetup.rethrow(e);
        }
    }

    void write(Object value, StandInWriter out) throws IOException {
        Output bytes = new Output(256, -1);
        writer = out;
        try {
            out.writeUTF(serializerOf(value.getClass()));
            kryo.writeObject(bytes, value);
        } catch (RuntimeException | LinkageError e) {
            throw rethrow(e);
        }
        writer = null;
        out.writeInt(bytes.position());
        out.write(bytes.getBuffer(), 0, bytes.position());
    }

    Object read(Class<?> type, StandInReader in) throws IOException {
        String serializer = in.readUTF();
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        reader = in;
        try {
            if (!serializer.equals(serializerOf(type))) {
                throw new InvalidClassException(
                        type.getName(),
                        "it was written by the Kryo serialiser " + serializer
                                + ". Register that for it again, through spark.kryo.registrator.");
            }
            Object value = kryo.readObject(new Input(bytes), type);
            reader = null;
            return value;
        } catch (RuntimeException | LinkageError e) {
            throw rethrow(e);
        }
    }

    private String serializerOf(Class<?> type) {
        Serializer<?> serializer = kryo.getSerializer(type);
        return kryo.isRegisteredByUser(type) ? CheckedKryo.publicNameOf(serializer) : "";
    }

    /** Kryo wraps what a nested stream throws. */
    private static RuntimeException rethrow(Throwable failure) throws IOException {
        if (failure.getCause() instanceof IOException cause) {
            throw cause;
        }
        throw KryoSetup.rethrow(failure);
    }

    private final class NestedStream extends Serializer<Object> {
        @Override
        public void write(Kryo kryo, Output out, Object value) {
            try {
                byte[] bytes = requireNonNull(writer).nested(value);
                out.writeVarInt(bytes.length, true);
                out.writeBytes(bytes);
            } catch (IOException e) {
                throw new KryoException(e);
            }
        }

        @Override
        public Object read(Kryo kryo, Input in, Class<?> type) {
            try {
                return requireNonNull(reader).nested(in.readBytes(in.readVarInt(true)));
            } catch (IOException e) {
                throw new KryoException(e);
            }
        }
    }
}
