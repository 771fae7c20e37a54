package dev.quickmatch.net;

import java.io.IOException;

/** A peer sent what the wire format does not allow. Its connection is closed. */
final class MalformedInput extends IOException {
    private static final long serialVersionUID = 1;

    MalformedInput(String what) {
        super("it sent " + what);
    }
}
