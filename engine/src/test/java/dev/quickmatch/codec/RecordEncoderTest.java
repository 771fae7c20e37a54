package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.encode;
import static dev.quickmatch.codec.RoundTrips.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class RecordEncoderTest {
    private static final Codecs CODECS = codecs(Map.of());
    private static final int RECORDS = 20_000;

    private static List<Tuple2<List<Integer>, List<Integer>>> pairs(IntPredicate sharesItsList) {
        return IntStream.range(0, RECORDS)
                .mapToObj(i -> {
                    List<Integer> list = new ArrayList<>(List.of(i));
                    return new Tuple2<List<Integer>, List<Integer>>(
                            list, sharesItsList.test(i) ? list : new ArrayList<>(list));
                })
                .toList();
    }

    private static int bytesOf(List<?> records) {
        return encode(CODECS, records).stream().mapToInt(chunk -> chunk.length).sum();
    }

    @Test
    void aRecordWithARepeatedReferenceLeavesTheOthersTheirShape() {
        int plain = bytesOf(pairs(i -> false));

        assertThat(bytesOf(pairs(i -> true))).isGreaterThan(plain * 5 / 4);
        assertThat(bytesOf(pairs(i -> i % 5000 == 100))).isLessThan(plain + 200);
        assertThat(bytesOf(pairs(i -> i == 0))).isLessThan(plain * 21 / 20);
    }

    @Test
    void manySuchRecordsDoNotEachEndAChunk() {
        var pairs = pairs(i -> i % 3 == 1);

        assertThat(encode(CODECS, pairs)).hasSizeLessThan(40);
        assertThat(roundTrip(CODECS, pairs))
                .isEqualTo(pairs)
                .filteredOn(pair -> ((Tuple2<?, ?>) pair)._1() == ((Tuple2<?, ?>) pair)._2())
                .hasSize((RECORDS + 1) / 3);
    }
}
