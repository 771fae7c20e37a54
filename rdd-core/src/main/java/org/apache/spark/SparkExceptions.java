package org.apache.spark;

import dev.quickmatch.base.ApiExceptions;
import dev.quickmatch.base.Internal;
import org.jspecify.annotations.Nullable;

/** Makes Spark's exceptions for the engine, which finds this class through {@link java.util.ServiceLoader}. */
@Internal
public final class SparkExceptions implements ApiExceptions {
    @Override
    public Exception failure(String message, @Nullable Throwable cause) {
        return cause == null ? new SparkException(message) : new SparkException(message, cause);
    }

    @Override
    public RuntimeException taskKilled(String reason) {
        return new TaskKilledException(reason);
    }
}
