package dev.quickmatch.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One record as a series of segments, so that neither the writer nor the reader holds all its bytes. Each can be
 * compressed like a chunk.
 *
 * <pre>
 * first segment: byte 0 | count | shared text... | length of the shape | shape | the record's first bytes
 * other segment: byte 0 | its next bytes
 * </pre>
 */
public final class SegmentedRecord {
    /** Takes the segments after the first. */
    public interface Tail {
        void add(byte[] segment);

        /** The record broke its shape, and is written again from the start. */
        void clear();
    }

    private SegmentedRecord() {}

    /** Returns the first segment. One is longer than {@code segmentBytes} only where a string or a slice is. */
    public static byte[] write(@Nullable Object record, Codecs codecs, int segmentBytes, Tail tail) {
        RecordEncoder encoder = codecs.newEncoder();
        encoder.widenFor(record);
        while (true) {
            List<byte[]> first = new ArrayList<>(1);
            ByteSink out = new ByteSink(encoder);
            out.segmentInto(
                    segment -> {
                        if (first.isEmpty()) {
                            first.add(segment);
                        } else {
                            tail.add(segment);
                        }
                    },
                    segmentBytes);
            if (encoder.tryWrite(encoder.shape().coder(0), record, out)) {
                out.endSegment();
                return withHeader(first.get(0), out);
            }
            tail.clear();
            encoder = new RecordEncoder(codecs, AnyShape.INSTANCE);
        }
    }

    /** Takes segments in either form, compressed or not. */
    public static @Nullable Object read(Iterator<byte[]> segments, Codecs codecs) {
        ByteSource in = new ByteSource(codecs, segments);
        return codecs.shapes.parse(in).coder(1).read(in);
    }

    private static byte[] withHeader(byte[] first, ByteSink written) {
        byte[] description = written.encoder.shape().description;
        ByteSink header = new ByteSink(written.encoder);
        header.putByte(ChunkCompressor.PLAIN);
        header.putTextsOf(written);
        header.putCount(description.length);
        header.putBytes(description, description.length);
        byte[] whole = Arrays.copyOf(header.bytes, header.position + first.length - 1);
        System.arraycopy(first, 1, whole, header.position, first.length - 1);
        return whole;
    }
}
