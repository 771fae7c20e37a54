package org.apache.spark;

import org.jspecify.annotations.Nullable;

/** A job or a context failed. It is checked, but thrown by methods that do not declare it. */
public class SparkException extends Exception {
    private static final long serialVersionUID = 1L;

    public SparkException(String message) {
        super(message);
    }

    public SparkException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
