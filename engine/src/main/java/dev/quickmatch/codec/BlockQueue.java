package dev.quickmatch.codec;

import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

/** Bytes on their way to a sink, in the blocks in which they came, so that each can go once it is copied. */
final class BlockQueue extends OutputStream {
    private final Queue<byte[]> blocks = new ArrayDeque<>(0);
    private long size;

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        blocks.add(Arrays.copyOfRange(bytes, offset, offset + length));
        size += length;
    }

    int sizeWith(int moreBytes) {
        if (size + moreBytes > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "One object takes more than 2 GiB when serialised. Split it into several.");
        }
        return (int) size + moreBytes;
    }

    void moveTo(ByteSink out) {
        for (byte[] block = blocks.poll(); block != null; block = blocks.poll()) {
            out.putBytes(block, block.length);
        }
        size = 0;
    }

    void clear() {
        blocks.clear();
        size = 0;
    }
}
