package dev.quickmatch.net;

/** The sending end of a connection. Safe for any thread; one thread's messages arrive in order. */
public interface Connection<M> {
    /** Never blocks. The arrays in the message must not change afterwards. After the connection has closed, the message is dropped. */
    void send(M message);

    /** Whether the other end is on this machine, where compressing does not pay. */
    boolean isWithinHost();

    /** Closes once the earlier messages are written. */
    void close();
}
