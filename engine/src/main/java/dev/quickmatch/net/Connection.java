package dev.quickmatch.net;

/** The sending end of a connection. Safe for any thread; one thread's messages arrive in order. */
public interface Connection<M> {
    /**
     * Never blocks. The arrays in the message must not change afterwards. After the connection has closed, the message
     * is dropped.
     *
     * @throws MessageTooLarge and then nothing is sent, and the connection stays usable
     */
    void send(M message);

    /**
     * Runs the action once little is left to write, or the connection has closed. A caller that sends much waits for
     * this before making more. The action may run at once or on a network thread, so it must not block.
     */
    default void whenDrained(Runnable action) {
        action.run();
    }

    /** Whether the other end is on this machine, where compressing does not pay. */
    boolean isWithinHost();

    /** Closes once the earlier messages are written. */
    void close();
}
