package dev.quickmatch.net;

/** An executor, and where it serves its blocks. As a holder of data it may also be a file in the shared store. */
public record Peer(String executorId, Address address) {
    private static final int NO_PORT = -1;

    /** A file in the shared store, whose URI serves as its id. */
    public static Peer stored(String file) {
        return new Peer(file, new Address("", NO_PORT));
    }

    public boolean isStored() {
        return address.port() == NO_PORT;
    }
}
