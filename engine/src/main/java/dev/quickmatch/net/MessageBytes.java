package dev.quickmatch.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;

/**
 * A message being written. Large arrays are referred to, not copied, so many receivers of one cost no more than one.
 */
final class MessageBytes {
    private static final int COPIED_BELOW_BYTES = 4096;

    private final List<ByteBuf> parts = new ArrayList<>(List.of(Unpooled.buffer()));

    /** Where the next small values go. */
    ByteBuf tail() {
        return parts.get(parts.size() - 1);
    }

    /** The array must not change afterwards. */
    void writeArray(byte[] bytes) {
        tail().writeInt(bytes.length);
        if (bytes.length < COPIED_BELOW_BYTES) {
            tail().writeBytes(bytes);
        } else {
            parts.add(Unpooled.wrappedBuffer(bytes));
            parts.add(Unpooled.buffer(16));
        }
    }

    /** All that was written. */
    ByteBuf finish() {
        long bytes = parts.stream().mapToLong(ByteBuf::readableBytes).sum();
        if (bytes > Frames.MAX_MESSAGE_BYTES) {
            throw new MessageTooLarge(bytes);
        }
        return Unpooled.wrappedBuffer(parts.toArray(ByteBuf[]::new));
    }
}
