package dev.quickmatch.net;

import dev.quickmatch.config.Values;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.List;

/** A frame being written. Large arrays are referred to, not copied, so many receivers of one cost no more than one. */
final class Frame {
    private static final int COPIED_BELOW_BYTES = 4096;

    private final ByteBuf head = Unpooled.buffer().writeInt(0);
    private final List<ByteBuf> parts = new ArrayList<>(List.of(head));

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

    /** The length, and then all that was written. */
    ByteBuf finish() {
        long bytes = parts.stream().mapToLong(ByteBuf::readableBytes).sum();
        if (bytes > Integer.MAX_VALUE - Long.BYTES) {
            throw new IllegalArgumentException("One task's input or result takes " + Values.formatBytes(bytes)
                    + ", and at most 2 GiB can be sent. Use more partitions.");
        }
        head.setInt(0, (int) bytes - Integer.BYTES);
        return Unpooled.wrappedBuffer(parts.toArray(ByteBuf[]::new));
    }
}
