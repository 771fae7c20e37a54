package org.apache.spark;

/** Ends a task whose result is no longer wanted. */
public class TaskKilledException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    public TaskKilledException() {
        this("unknown reason");
    }

    public TaskKilledException(String reason) {
        super(reason);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
