package dev.quickmatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.ChunkWriter;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.key.KeyEquality;
import dev.quickmatch.config.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.spark.api.java.Optional;
import org.junit.jupiter.api.Test;
import scala.Tuple3;
import scala.Tuple4;

/** The engine's treatment of the API's own {@code Optional}, as a key and as a record. */
class OptionalTest {
    private final Codecs codecs = new Codecs(getClass().getClassLoader(), new Settings(Map.of()));

    @Test
    void asAKeyItGoesByContentOnlyIfItsValueDoes() {
        assertThat(KeyEquality.equal(Optional.of(new int[] {1}), Optional.of(new int[] {1})))
                .isTrue();
        assertThat(KeyEquality.hash(Optional.of(new int[] {1})))
                .isEqualTo(KeyEquality.hash(Optional.of(new int[] {1})));
        assertThat(KeyEquality.equal(Optional.of(new int[] {1}), Optional.of(new int[] {2})))
                .isFalse();
        assertThat(KeyEquality.equal(Optional.of(new int[0]), Optional.empty())).isFalse();
        assertThat(KeyEquality.hash(Optional.of(TimeUnit.DAYS))).isEqualTo(31 + "DAYS".hashCode());
        assertThat(KeyEquality.hash(Optional.of("a"))).isEqualTo("a".hashCode());
    }

    @Test
    void itsValueMayChangeClassAtAnyRecord() {
        List<?> records = List.of(1, Optional.of(1), Optional.of("1"), Optional.empty(), Optional.of(1L));

        assertThat(codecs.decode(encode(records).iterator())).toIterable().containsExactlyElementsOf(records);
    }

    @Test
    void theRecordsOfOuterJoinsAndCogroupsTakeAShape() {
        List<?> records = IntStream.range(0, 1000)
                .mapToObj(i -> new Tuple4<>(
                        Optional.ofNullable(i % 2 == 0 ? null : i),
                        Optional.of(Optional.of(i)),
                        new Tuple3<>(new ArrayList<>(List.of(i)), new ArrayList<>(), i),
                        new ArrayList<>(List.of(new Tuple3<>(i, Optional.of(i), i)))))
                .toList();

        List<byte[]> chunks = encode(records);

        int bytesPerRecord = 3 + 4 + (5 + 1 + 4) + (1 + 12);
        assertThat(chunks.stream().mapToInt(chunk -> chunk.length).sum()).isLessThan(1000 * bytesPerRecord + 1000);
        assertThat(codecs.decode(chunks.iterator())).toIterable().containsExactlyElementsOf(records);
    }

    private List<byte[]> encode(List<?> records) {
        List<byte[]> chunks = new ArrayList<>();
        ChunkWriter writer = codecs.newEncoder().newWriter(ChunkWriter.CHUNK_BYTES, chunks::add);
        records.forEach(writer::write);
        writer.flush();
        return chunks;
    }
}
