package dev.quickmatch.net;

import dev.quickmatch.config.Values;

/** A message is over the limit. Its text is for the user. */
public final class MessageTooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;

    public MessageTooLarge(long bytes) {
        super("One task's input or result takes " + Values.formatBytes(bytes)
                + ", and at most 2 GiB can be sent. Use more partitions.");
    }
}
