package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.SerialKeys;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompressionTest {
    @Test
    void nativeLz4AndJavasReadEachOther() {
        Lz4Codec codec = new Lz4Codec();
        LZ4Factory java = LZ4Factory.safeInstance();
        Random random = new Random(1);
        for (long done = 0; done < 2 * Lz4Codec.BYTES_BEFORE_NATIVE; ) {
            byte[] plain = new byte[1 + random.nextInt(3 * ChunkWriter.CHUNK_BYTES)];
            int kinds = 1 << random.nextInt(9);
            for (int i = 0; i < plain.length; i++) {
                plain[i] = (byte) random.nextInt(kinds);
            }
            byte[] block = new byte[3 + codec.maxCompressedLength(plain.length)];
            byte[] read = new byte[plain.length];

            int length = codec.compress(plain, block, 3);
            codec.decompress(java.fastCompressor().compress(plain), 0, read);

            assertThat(Arrays.equals(java.safeDecompressor().decompress(block, 3, length, plain.length), plain))
                    .isTrue();
            assertThat(Arrays.equals(read, plain)).isTrue();
            done += plain.length;
        }
    }

    private static final String CODEC = SerialKeys.COMPRESSION.key();

    /** Not records: a compressor looks at nothing but the first byte. */
    private static byte[] words() {
        Random random = new Random(1);
        byte[] chunk = new byte[50_000];
        for (int i = 1; i < chunk.length; i++) {
            chunk[i] = i > 300 && i % 16 != 0 ? chunk[i - 300] : (byte) random.nextInt(8);
        }
        return chunk;
    }

    @ParameterizedTest
    @CsvSource({
        "lz4,1",
        "lzf,1",
        "ZSTD,2",
        "snappy,3",
        "org.apache.spark.io.LZ4CompressionCodec,1",
        "org.apache.spark.io.LZFCompressionCodec,1",
        "org.apache.spark.io.ZStdCompressionCodec,2",
        "org.apache.spark.io.SnappyCompressionCodec,3"
    })
    void eachCodecShrinksWhatItCanAndAnyReaderInflatesIt(String name, byte tag) {
        byte[] noise = new byte[10_000];
        new Random(1).nextBytes(noise);
        noise[0] = 0;
        ChunkCompressor compressor = codecs(Map.of(CODEC, name)).newCompressor(true);

        byte[] shrunk = compressor.shrink(words());

        assertThat(shrunk).startsWith(tag).hasSizeLessThan(words().length);
        assertThat(ChunkCompressor.inflated(shrunk)).isEqualTo(words());
        assertThat(compressor.shrink(noise)).isSameAs(noise);
    }

    @Test
    void zstdWorksAtTheLevelThatIsSet() {
        assertThat(zstdAt("15")).hasSizeLessThan(zstdAt("-20").length);
    }

    private static byte[] zstdAt(String level) {
        return codecs(Map.of(CODEC, "zstd", SerialKeys.ZSTD_LEVEL.key(), level))
                .newCompressor(true)
                .shrink(words());
    }

    @Test
    void anUnknownCodecIsRefused() {
        assertThatThrownBy(() -> codecs(Map.of(CODEC, "gzip"))).hasMessageContainingAll("gzip", CODEC, "zstd");
    }
}
