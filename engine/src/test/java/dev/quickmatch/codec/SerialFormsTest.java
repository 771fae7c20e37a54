package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.copiesOf;
import static dev.quickmatch.codec.RoundTrips.roundTrip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.closure.JavaSerial;
import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.text.SimpleDateFormat;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class SerialFormsTest {
    static final class Replaced implements Serializable {
        private Object writeReplace() {
            return "replacement";
        }
    }

    @Test
    void oddStringsAndDoublesSurviveBitForBit() {
        List<Object> values = List.of("\ud800", "a\0b\udfff", "\u00e9", "", -0.0, Double.NaN, -0.0f, Long.MIN_VALUE);

        values.forEach(value -> assertThat(copiesOf(value)).containsOnly(value));
    }

    @Test
    void aValueMayChangeItsClassOrTurnNullAtAnyRecord() {
        List<Object> keys = Arrays.asList(1, 1, 1L, "1", null, 1L << 40, 1.0, Optional.of(1), Optional.of("1"), 1);
        for (int start = 0; start < keys.size(); start++) {
            Collections.rotate(keys, 1);
            List<?> pairs = keys.stream().map(key -> new Tuple2<>(key, 0)).toList();

            assertThat(roundTrip(codecs(Map.of()), pairs))
                    .<Object>map(pair -> ((Tuple2<?, ?>) pair)._1())
                    .isEqualTo(keys);
        }
    }

    @Test
    @SuppressWarnings("JdkObsolete")
    void collectionsKeepTheirClassesAndContents() {
        List<Object> collections = List.of(
                new LinkedList<>(List.of(2, 1)),
                new LinkedHashSet<>(List.of(2, 1)),
                new LinkedHashMap<>(Map.of(1, 2)),
                new HashMap<>(Collections.singletonMap(null, null)),
                new CopyOnWriteArrayList<>(List.of(1)),
                Collections.synchronizedList(new ArrayList<>(List.of(1))),
                Collections.unmodifiableList(new ArrayList<>(List.of(1))),
                Collections.singleton(1),
                EnumSet.of(TimeUnit.DAYS),
                BitSet.valueOf(new long[] {5}),
                new BigDecimal("10.00"),
                Instant.MIN,
                LocalDateTime.of(2020, 2, 29, 23, 0, 0, 1),
                java.util.Optional.of("a"));

        for (Object collection : collections) {
            assertThat(copiesOf(collection))
                    .allSatisfy(copy -> assertThat(copy).isEqualTo(collection).hasSameClassAs(collection));
        }
    }

    @Test
    void orderedCollectionsKeepTheirOrderAndComparators() {
        TreeSet<String> caseless = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        caseless.add("a");
        PriorityQueue<Integer> largestFirst = new PriorityQueue<>(Comparator.reverseOrder());
        largestFirst.addAll(List.of(1, 3, 2));
        TreeMap<Integer, Integer> sorted = new TreeMap<>(Map.of(1, 1, 2, 2, 3, 3));

        assertThat(copiesOf(caseless)).allMatch(copy -> copy.contains("A"));
        assertThat(copiesOf(largestFirst)).allMatch(copy -> copy.peek() == 3);
        assertThat(copiesOf(sorted.descendingMap())).allMatch(copy -> copy.firstKey() == 3);
        assertThat(copiesOf(new ArrayDeque<>(List.of(2, 1))))
                .allSatisfy(copy -> assertThat(copy).containsExactly(2, 1));
    }

    @Test
    void aJdkClassIsReadThoughTheWritersJavaGaveItOtherFields() throws IOException {
        String written = new String(JavaSerial.write(new SimpleDateFormat("yyyy", Locale.ROOT)), ISO_8859_1);
        byte[] byOtherJava = written.replace("groupingUsed", "onlyOverHere").getBytes(ISO_8859_1);

        assertThat(written).contains("groupingUsed");
        assertThat(JavaSerial.read(byOtherJava, getClass().getClassLoader()))
                .isEqualTo(new SimpleDateFormat("yyyy", Locale.ROOT));
    }

    @Test
    void writeReplaceIsObeyed() {
        assertThat(RoundTrips.<Object>copiesOf(new Replaced())).containsOnly("replacement");
    }

    @Test
    void aByteBufferKeepsItsBytesPositionAndOrder() {
        for (ByteBuffer buffer : List.of(ByteBuffer.allocate(8), ByteBuffer.allocateDirect(8))) {
            buffer.order(ByteOrder.LITTLE_ENDIAN).putInt(7).flip().get();

            assertThat(copiesOf(buffer)).allSatisfy(copy -> {
                assertThat(copy).isEqualTo(buffer);
                assertThat(copy.getInt(0)).isEqualTo(7);
            });
            assertThat(buffer.position()).isOne();
        }
    }
}
