package org.apache.spark.api.java.function;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** An action on one argument. */
@FunctionalInterface
public interface VoidFunction<T extends @Nullable Object> extends Serializable {
    void call(T t) throws Exception;
}
