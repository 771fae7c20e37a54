package dev.quickmatch.base;

import org.jspecify.annotations.Nullable;

/**
 * Makes the exceptions that programs catch, whose classes belong to an API. The API's module offers its implementation
 * through {@link java.util.ServiceLoader}.
 */
public interface ApiExceptions {
    /** A job or a context has failed. */
    Exception failure(String message, @Nullable Throwable cause);

    /** Ends a task whose result is no longer wanted. */
    RuntimeException taskKilled(String reason);
}
