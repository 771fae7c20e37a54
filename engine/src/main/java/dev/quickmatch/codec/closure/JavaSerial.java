package dev.quickmatch.codec.closure;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.StandInReader;
import dev.quickmatch.codec.StandInWriter;
import dev.quickmatch.codec.StreamDialect;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Java serialisation between JVMs that run the same class files. */
public final class JavaSerial {
    private static final Settings DEFAULTS = new Settings(Map.of());

    private JavaSerial() {}

    /** By Java's rules: everything reachable must be serialisable, but for outer objects that are never used. */
    public static byte[] write(Object root) throws IOException {
        return new FunctionWriter().bytesOf(root);
    }

    /**
     * Shows the visitor each object that {@link #write} would write, other than strings and arrays of primitives, and
     * throws what that would throw. A lambda comes as a {@code SerializedLambda}.
     */
    public static void visit(Object root, Consumer<Object> visitor) throws IOException {
        new FunctionWriter() {
            @Override
            protected Object replaceObject(Object value) {
                if (value instanceof String || (value.getClass().isArray() && !(value instanceof Object[]))) {
                    // They lead nowhere, and are most of the bytes.
                    return "";
                }
                visitor.accept(value);
                return super.replaceObject(value);
            }
        }.writeObject(root);
    }

    /**
     * Takes what can be shuffled without the application's Kryo registrations. {@link SelfContainedRecord} knows those.
     */
    public static byte[] writeRecord(Object root) throws IOException {
        ClassLoader loader = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), JavaSerial.class.getClassLoader());
        return StandInWriter.write(root, StreamDialect.COMPACT, new Codecs(loader, DEFAULTS), null);
    }

    public static Object read(byte[] bytes, ClassLoader loader) {
        try {
            return StandInReader.read(
                    bytes, 0, bytes.length, StreamDialect.COMPACT, new Codecs(loader, DEFAULTS), null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
