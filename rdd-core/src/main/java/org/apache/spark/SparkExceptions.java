package org.apache.spark;

import dev.quickmatch.base.ApiExceptions;
import dev.quickmatch.base.Internal;
import org.jspecify.annotations.Nullable;

/** Has the engine throw Spark's exceptions. */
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
