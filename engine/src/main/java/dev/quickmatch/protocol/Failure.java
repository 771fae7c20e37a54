package dev.quickmatch.protocol;

import dev.quickmatch.codec.closure.JavaSerial;
import dev.quickmatch.config.UsageException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/**
 * An exception on its way to the driver. Its methods and its serial form are the program's code, and may throw
 * anything.
 *
 * @param trace its stack trace as text, for when it cannot be rebuilt
 * @param serialized null if it could not be serialised
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
public record Failure(String summary, String trace, byte @Nullable [] serialized) {
    /** A limit, since causes can form a cycle. */
    private static final int MAX_CAUSES = 64;

    public static Failure of(Throwable thrown) {
        String summary;
        StringWriter trace = new StringWriter();
        try {
            summary = String.valueOf(thrown instanceof UsageException ? thrown.getMessage() : thrown.toString());
            thrown.printStackTrace(new PrintWriter(trace));
        } catch (Throwable e) {
            return unprintable(thrown, trace, e);
        }
        byte[] serialized;
        try {
            serialized = JavaSerial.writeRecord(thrown);
        } catch (Throwable e) {
            serialized = null;
        }
        return new Failure(summary, trace.toString(), serialized);
    }

    /** A failure with a remedy, if memory ran out. {@code otherwise} is a way to need less heap. */
    public static Failure of(Throwable thrown, MemoryAdvice advice, String otherwise) {
        Failure plain = of(thrown);
        OutOfMemoryError error = behind(thrown, OutOfMemoryError.class);
        // A UsageException gives its own remedy.
        return error == null || thrown instanceof UsageException
                ? plain
                : new Failure(plain.summary + "\n" + advice.remedy(error, otherwise), plain.trace, plain.serialized);
    }

    /** The first of a kind among an exception and its causes. */
    public static <T extends Throwable> @Nullable T behind(Throwable thrown, Class<T> kind) {
        Throwable cause = thrown;
        try {
            for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
                if (kind.isInstance(cause)) {
                    return kind.cast(cause);
                }
            }
            return null;
        } catch (RuntimeException | StackOverflowError fromGetCause) {
            return null;
        }
    }

    /**
     * A failure without the exception itself, since printing that on the driver would fail too. It keeps what was
     * printed before the {@code obstacle}.
     */
    private static Failure unprintable(Throwable thrown, StringWriter printed, Throwable obstacle) {
        String summary =
                printed.toString().lines().findFirst().orElse(thrown.getClass().getName()) + " (printing it threw "
                        + obstacle.getClass().getName() + ")";
        StringBuilder trace = new StringBuilder(summary);
        try {
            for (StackTraceElement frame : thrown.getStackTrace()) {
                trace.append("\n\tat ").append(frame);
            }
        } catch (Throwable e) {
            trace.append("\n\tat an unknown place");
        }
        return new Failure(summary, trace.toString(), null);
    }

    /** The exception itself, or failing that one that carries its text. */
    public Throwable toThrowable(ClassLoader loader) {
        RuntimeException standIn = new RuntimeException(trace.stripTrailing());
        standIn.setStackTrace(new StackTraceElement[0]);
        if (serialized == null) {
            return standIn;
        }
        try {
            Throwable copy = (Throwable) JavaSerial.read(serialized, loader);
            // A trial, since the exception's message may need a transient field.
            copy.printStackTrace(new PrintWriter(Writer.nullWriter()));
            return copy;
        } catch (Throwable e) {
            return standIn;
        }
    }
}
