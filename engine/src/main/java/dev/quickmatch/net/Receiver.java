package dev.quickmatch.net;

/** The receiving end of a connection. Called on one network thread at a time, so it must not block. */
public interface Receiver<M> {
    /** The reason for closing that is this end's fault, and not the peer's. */
    String OUT_OF_MEMORY = "there was no memory to receive its messages";

    void receive(M message);

    /** Called once, last, whichever end closed. */
    void closed(String reason);

    /** A receiver that, when the heap has no room for a large message, loses that message and keeps the connection. */
    interface Skipping<M> extends Receiver<M> {
        /**
         * Called in place of {@link #receive}. {@code id} is the message's first component, if that is a {@code long}.
         */
        void skipped(Class<?> type, long id);
    }
}
