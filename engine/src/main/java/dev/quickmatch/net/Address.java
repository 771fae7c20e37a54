package dev.quickmatch.net;

/** Where a server listens. */
public record Address(String host, int port) {
    /** Reads what {@link #toString} wrote. */
    public static Address parse(String text) {
        int colon = text.lastIndexOf(':');
        return new Address(text.substring(0, colon), Integer.parseInt(text.substring(colon + 1)));
    }

    @Override
    public String toString() {
        return host + ":" + port;
    }
}
