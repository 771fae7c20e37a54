package dev.quickmatch.net;

/** The receiving end of a connection. Called on one network thread at a time, so it must not block. */
public interface Receiver<M> {
    void receive(M message);

    /** Called once, last, whichever end closed. */
    void closed(String reason);
}
