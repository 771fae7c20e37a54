package dev.quickmatch.net;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits messages into frames, and puts one connection's frames together again. A frame is a four-byte header and a
 * body:
 *
 * <pre>
 * 0               a heartbeat, between messages
 * 1 to MAX_BYTES  so many bytes, which end a message
 * MORE            MAX_BYTES bytes, and the message goes on in the next frame
 * </pre>
 *
 * Memory follows the bytes that have arrived, never the length that a header claims.
 */
final class Frames {
    static final int MAX_BYTES = 64 * 1024;
    static final int MAX_MESSAGE_BYTES = Integer.MAX_VALUE - Long.BYTES;
    static final int MORE = Integer.MIN_VALUE | MAX_BYTES;
    private static final byte[] EMPTY = {};

    private final int maxMessageBytes;
    private final List<byte[]> bodies = new ArrayList<>();
    private long earlierBytes;
    private boolean skipping;
    private int header;
    private int headerBytes;
    private byte[] body = EMPTY;
    private int bodyBytes;

    Frames(int maxMessageBytes) {
        this.maxMessageBytes = maxMessageBytes;
    }

    /** Moves one frame's worth out of the message. An empty message makes a heartbeat. */
    static void writeNext(ByteBuf message, ByteBuf out) {
        int left = message.readableBytes();
        out.writeInt(left > MAX_BYTES ? MORE : left).writeBytes(message, Math.min(left, MAX_BYTES));
    }

    /** Skips the message that is arriving: {@link #read} then returns only its first frame. */
    void skip() {
        skipping = true;
        bodies.subList(1, bodies.size()).clear();
    }

    /** Whether {@link #skip} was called for the message that is arriving, or has just been returned. */
    boolean isSkipping() {
        return skipping;
    }

    /** The bytes in the complete frames of the message that is arriving. */
    long earlierBytes() {
        return earlierBytes;
    }

    /** Reads to the end of the next message and returns it, or else reads all the input and returns null. */
    @Nullable
    ByteBuf read(ByteBuf in) throws MalformedInput {
        skipping &= earlierBytes > 0;
        while (in.isReadable()) {
            if (headerBytes < Integer.BYTES) {
                header = header << Byte.SIZE | in.readUnsignedByte();
                if (++headerBytes == Integer.BYTES) {
                    checkHeader();
                }
            } else if (readBody(in) && header != MORE) {
                ByteBuf message = Unpooled.wrappedBuffer(bodies.toArray(byte[][]::new));
                discard();
                return message;
            }
        }
        return null;
    }

    private void checkHeader() throws MalformedInput {
        if (header == 0 && bodies.isEmpty()) {
            headerBytes = 0;
        } else if (header != MORE && (header <= 0 || header > MAX_BYTES)) {
            throw new MalformedInput(
                    "a frame of " + Integer.toUnsignedString(header) + " bytes, where 1 to " + MAX_BYTES + " may come");
        } else if (earlierBytes + length() > maxMessageBytes) {
            throw new MalformedInput("a message of more than " + maxMessageBytes + " bytes");
        }
    }

    /** Returns whether the frame is complete. */
    private boolean readBody(ByteBuf in) {
        int count = Math.min(in.readableBytes(), length() - bodyBytes);
        if (bodyBytes + count > body.length) {
            long arrived = earlierBytes + bodyBytes + count;
            body = Arrays.copyOf(body, (int) Math.min(length(), Math.max(arrived, 2L * body.length)));
        }
        in.readBytes(body, bodyBytes, count);
        bodyBytes += count;
        if (bodyBytes < length()) {
            return false;
        }
        if (!skipping) {
            bodies.add(body);
        }
        earlierBytes += bodyBytes;
        body = EMPTY;
        bodyBytes = 0;
        headerBytes = 0;
        return true;
    }

    private int length() {
        return header == MORE ? MAX_BYTES : header;
    }

    /** Lets go of a message that will never be complete. */
    void discard() {
        bodies.clear();
        earlierBytes = 0;
    }
}
