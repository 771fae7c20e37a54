package dev.quickmatch.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.codec.SegmentedRecord;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.MemoryBudget;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BroadcastStoreTest {
    private static final int PIECE_BYTES = 40_000;

    private final MemoryBudget budget = new MemoryBudget(4_000_000, 1);
    private final List<byte[]> segments = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent") // It is compared by its parts.
    record Model(String name, double[] weights, int[] counts, float[] rates, byte[] mask, String[] labels) {}

    static final class Unreadable implements Serializable {
        private static final long serialVersionUID = 1L;
        private final Error failure;

        Unreadable(Error failure) {
            this.failure = failure;
        }

        private void readObject(ObjectInputStream in) throws Exception {
            in.defaultReadObject();
            throw failure;
        }
    }

    private BroadcastStore storeOf(Object value, boolean fastPaths) {
        Codecs codecs = new Codecs(
                getClass().getClassLoader(), new Settings(Map.of("quickmatch.fastPaths", String.valueOf(fastPaths))));
        segments.clear();
        byte[] first = SegmentedRecord.write(value, codecs, PIECE_BYTES, new SegmentedRecord.Tail() {
            @Override
            public void add(byte[] segment) {
                segments.add(codecs.newCompressor(true).shrink(segment));
                assertThat(segment.length).isLessThanOrEqualTo(PIECE_BYTES);
            }

            @Override
            public void clear() {
                segments.clear();
            }
        });
        segments.add(0, first);
        return new BroadcastStore(codecs, budget, (id, index) -> new Piece(segments.size(), segments.get(index)));
    }

    private static Stream<Object> largeValues() {
        Random random = new Random(1);
        byte[] mask = new byte[100_001];
        random.nextBytes(mask);
        List<String> words = IntStream.range(0, 20_000).mapToObj(i -> "w€" + i).collect(Collectors.toList());
        List<long[]> repeatsLate =
                Stream.generate(() -> random.longs(1000).toArray()).limit(30).collect(Collectors.toList());
        repeatsLate.add(repeatsLate.get(0));
        return Stream.of(
                random.longs(50_001).toArray(),
                new Model(
                        "m",
                        random.doubles(9999).toArray(),
                        random.ints(30_001).toArray(),
                        new float[8192],
                        mask,
                        words.toArray(String[]::new)),
                Stream.generate(() -> random.doubles(5000).toArray()).limit(40).toArray(double[][]::new),
                new TreeMap<>(words.stream().collect(Collectors.toMap(word -> word, String::length))),
                new CopyOnWriteArrayList<>(List.of(mask, URI.create("a:b"))),
                repeatsLate);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aValueOfAnyKindTravelsInBoundedPieces(boolean fastPaths) {
        largeValues().forEach(value -> {
            Object copy = storeOf(value, fastPaths).value(0);

            assertThat(segments).hasSizeGreaterThan(2);
            assertThat(Objects.deepEquals(partsOf(copy), partsOf(value)))
                    .as(value.getClass().getName())
                    .isTrue();
        });
    }

    private static Object partsOf(Object value) {
        return value instanceof Model model
                ? new Object[] {model.name, model.weights, model.counts, model.rates, model.mask, model.labels}
                : value instanceof List<?> list ? list.toArray() : value;
    }

    @Test
    void textsThatRecordsShareReachEveryPiece() {
        Schema schema =
                SchemaBuilder.record("Row").fields().requiredString("name").endRecord();
        List<Object> rows = IntStream.range(0, 8000)
                .mapToObj(i -> new GenericRecordBuilder(schema)
                        .set("name", new Utf8("the row " + i))
                        .build())
                .collect(Collectors.toList());

        assertThat(storeOf(rows, true).value(0)).isEqualTo(rows);
        assertThat(storeOf(null, true).value(0)).isNull();
    }

    @Test
    void aLargeValueIsChargedUpToHalfTheBudgetUntilItIsRemoved() {
        BroadcastStore store = storeOf(new byte[1_500_000], true);

        store.value(0);
        assertThat(budget.usedBytes()).isBetween(1_500_000L, 1_501_000L);
        store.value(1);
        assertThat(budget.usedBytes()).isEqualTo(2_000_000);
        store.remove(0);
        store.remove(1);
        assertThat(budget.usedBytes()).isZero();
    }

    @Test
    void aFailureNamesTheBroadcast() {
        assertThatThrownBy(() ->
                        storeOf(new Unreadable(new OutOfMemoryError()), true).value(7))
                .hasMessageContainingAll("Broadcast(7) does not fit", "spark.executor.memory");
        assertThatThrownBy(() -> storeOf(new Unreadable(new NoClassDefFoundError("Gone")), true)
                        .value(8))
                .hasMessageContainingAll("Broadcast(8)", "Gone");
    }
}
