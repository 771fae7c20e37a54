package dev.quickmatch.codec;

import dev.quickmatch.codec.closure.SelfContainedRecord;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Every way in which a record is written and read back. */
final class RoundTrips {
    private RoundTrips() {}

    static Codecs codecs(Map<String, String> settings) {
        return new Codecs(RoundTrips.class.getClassLoader(), new Settings(settings));
    }

    static Codecs codecs(Map<String, String> settings, boolean fastPaths) {
        Map<String, String> all = new HashMap<>(settings);
        all.put(Keys.FAST_PATHS.key(), String.valueOf(fastPaths));
        return codecs(all);
    }

    /** It compiles every shape at once. */
    static Codecs compiling(Map<String, String> settings) {
        return new Codecs(RoundTrips.class.getClassLoader(), new Settings(settings), 0);
    }

    static List<byte[]> encode(Codecs codecs, List<?> records) {
        List<byte[]> chunks = new ArrayList<>();
        ChunkWriter writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunks::add);
        records.forEach(writer::write);
        writer.flush();
        return chunks;
    }

    static List<Object> roundTrip(Codecs codecs, List<?> records) {
        List<Object> copy = new ArrayList<>();
        ChunkCompressor compressor = codecs.newCompressor(true);
        codecs.decode(encode(codecs, records).stream().map(compressor::shrink).iterator())
                .forEachRemaining(copy::add);
        return copy;
    }

    static Object throughCheckpoint(Codecs codecs, Object record) {
        try {
            byte[] bytes = PortableSerial.writeRecord(record, codecs);
            return PortableSerial.read(bytes, bytes.length, codecs);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static <T> List<T> copiesOf(T record) {
        return copiesOf(record, Map.of());
    }

    /** By shape, compiled or not, by Kryo, inside a Java stream, in a function, and through a checkpoint. */
    @SuppressWarnings("unchecked")
    static <T> List<T> copiesOf(T record, Map<String, String> settings) {
        Codecs fast = codecs(settings, true);
        return (List<T>) List.of(
                fast.copy(record),
                roundTrip(fast, List.of(record, record)).get(1),
                roundTrip(compiling(settings), List.of(record)).get(0),
                codecs(settings, false).copy(record),
                ((List<?>) fast.copy(new ArrayList<>(Collections.singleton(record)))).get(0),
                ((Map<?, ?>) fast.copy(new TreeMap<>(Map.of(1, record)))).get(1),
                new SelfContainedRecord(record, fast).open(fast.loader()),
                throughCheckpoint(fast, record));
    }
}
