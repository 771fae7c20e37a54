package dev.quickmatch.protocol;

import dev.quickmatch.codec.JavaSerial;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;

/**
 * An exception on its way to the driver.
 *
 * @param trace its stack trace as text, for when it cannot be rebuilt
 * @param serialized null if it could not be serialised
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Failure(String summary, String trace, byte @Nullable [] serialized) {

    public static Failure of(Throwable thrown) {
        StringWriter trace = new StringWriter();
        thrown.printStackTrace(new PrintWriter(trace));
        byte[] serialized;
        try {
            serialized = JavaSerial.writeRecord(thrown);
        } catch (IOException | RuntimeException e) {
            serialized = null;
        }
        return new Failure(
                thrown instanceof UsageException ? String.valueOf(thrown.getMessage()) : thrown.toString(),
                trace.toString(),
                serialized);
    }

    /** The exception itself, or failing that one that carries its text. */
    public Throwable toThrowable(ClassLoader loader) {
        RuntimeException standIn = new RuntimeException(trace.stripTrailing());
        standIn.setStackTrace(new StackTraceElement[0]);
        try {
            return serialized == null ? standIn : (Throwable) JavaSerial.read(serialized, loader);
        } catch (RuntimeException | LinkageError e) {
            return standIn;
        }
    }
}
