package dev.quickmatch.io;

import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.SplitCompressionInputStream;
import org.apache.hadoop.io.compress.SplittableCompressionCodec.READ_MODE;

/**
 * The blocks of a bzip2 file that Hadoop gives to one split. Their place in the whole text is unknown, so a later
 * split counts its offsets from 1.
 */
final class Bzip2Range implements TextRange {
    private final SplitCompressionInputStream in;
    private final InputStream text;
    private final long compressedStart;
    private final long compressedEnd;
    private long offset;
    private long end = Long.MAX_VALUE;

    Bzip2Range(InputFile file, InputStream bytes, BZip2Codec codec, Split.FileRange split) throws IOException {
        compressedStart = split.start();
        compressedEnd = split.start() + split.length();
        in = codec.createInputStream(bytes, null, compressedStart, compressedEnd, READ_MODE.BYBLOCK);
        text = new InputFile.Decompressed(in, file);
        offset = origin();
        noteEnd();
    }

    @Override
    public long origin() {
        return compressedStart == 0 ? 0 : 1;
    }

    @Override
    public long start() {
        return origin();
    }

    @Override
    public long end() {
        return end;
    }

    /** No read of the stream crosses a block's end, and its position moves with the first byte of the next block. */
    @Override
    public int read(byte[] buffer, int at, int length) throws IOException {
        int read = text.read(buffer, at, length);
        if (read > 0) {
            noteEnd();
            offset += read;
        }
        return read;
    }

    private void noteEnd() throws IOException {
        if (end == Long.MAX_VALUE && in.getPos() > compressedEnd) {
            end = offset;
        }
    }

    @Override
    public String describe(long at) {
        return "decompressed byte " + (at - origin())
                + (compressedStart == 0 ? "" : " of the blocks after byte " + compressedStart);
    }
}
