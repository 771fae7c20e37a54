package dev.quickmatch.python;

/** A task's failure in Python. Its message says all, so it has no stack trace of the JVM's. */
final class PythonException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    PythonException(String message) {
        super(message, null, false, false);
    }

    @Override
    @SuppressWarnings(
            "OverrideThrowableToString") // The class's name would only come between the job and the traceback.
    public String toString() {
        return String.valueOf(getMessage());
    }
}
