package dev.quickmatch.net;

import java.io.IOException;

/** The server was reached, and has another secret. */
public final class WrongSecret extends IOException {
    private static final long serialVersionUID = 1;

    WrongSecret(String message) {
        super(message);
    }
}
