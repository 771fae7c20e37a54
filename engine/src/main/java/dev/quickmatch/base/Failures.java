package dev.quickmatch.base;

import java.util.Arrays;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Makes the exceptions that the engine throws at a program: those of the API on the class path, or the JDK's if there
 * is no API.
 */
public final class Failures {
    private static final Lazy<Optional<ApiExceptions>> API =
            new Lazy<>(() -> ServiceLoader.load(ApiExceptions.class, Failures.class.getClassLoader())
                    .findFirst());

    private Failures() {}

    /** Throws, even if the API's exception is a checked one. Write {@code throw Failures.raise(...)}. */
    public static RuntimeException raise(String message) {
        return raise(message, null);
    }

    public static RuntimeException raise(String message, @Nullable Throwable cause) {
        return Sneaky.rethrow(of(message, cause));
    }

    public static Exception of(String message, @Nullable Throwable cause) {
        ApiExceptions api = API.get().orElse(null);
        Exception failure = api == null ? new IllegalStateException(message, cause) : api.failure(message, cause);
        // The trace begins where the engine failed, and not where the exception was made.
        failure.setStackTrace(Arrays.stream(failure.getStackTrace())
                .skip(api == null ? 0 : 1)
                .dropWhile(frame -> frame.getClassName().equals(Failures.class.getName()))
                .toArray(StackTraceElement[]::new));
        return failure;
    }

    /** The start of a library's message, which may go on with a remote stack trace. */
    public static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    public static RuntimeException taskKilled(String reason) {
        return API.get().map(api -> api.taskKilled(reason)).orElseGet(() -> new CancellationException(reason));
    }

    /** A class from the API's jar. Executors need that jar beside the engine's. */
    public static Optional<Class<?>> apiClass() {
        return API.get().map(Object::getClass);
    }
}
