package dev.quickmatch.config;

/** A mistake that the user can mend from the message alone, so it is reported without a stack trace. */
public final class UsageException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public UsageException(String message) {
        super(message);
    }

    public UsageException(String message, Throwable cause) {
        super(message, cause);
    }
}
