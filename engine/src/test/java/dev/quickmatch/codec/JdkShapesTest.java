package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.compiling;
import static dev.quickmatch.codec.RoundTrips.roundTrip;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

@SuppressWarnings({"JavaUtilDate", "JdkObsolete"})
class JdkShapesTest {
    private static final Codecs PLAIN = codecs(Map.of());
    private static final Codecs COMPILING = compiling(Map.of());

    private static List<Object> values(Random random) {
        long number = random.nextLong() >> random.nextInt(64);
        BigInteger big = new BigInteger(random.nextInt(300), random).multiply(BigInteger.valueOf(number));
        Instant instant = Instant.ofEpochSecond(number >> 20, random.nextInt(1_000_000_000));
        Timestamp timestamp = Timestamp.from(instant);
        ZonedDateTime zoned = instant.atZone(
                ZoneId.of(List.of("Europe/Paris", "UTC", "+05:30").get(random.nextInt(3))));
        ZonedDateTime ambiguous = ZonedDateTime.parse("2021-10-31T02:30+01:00[Europe/Paris]");
        List<Integer> items = random.ints(random.nextInt(4)).boxed().toList();
        Map<String, Integer> entries = new LinkedHashMap<>();
        items.forEach(item -> entries.put("key" + item % 5, item));
        return List.of(
                BigDecimal.valueOf(number, random.nextInt(600) - 300),
                BigDecimal.valueOf(number, random.nextBoolean() ? Integer.MIN_VALUE : Integer.MAX_VALUE),
                new BigDecimal(big, random.nextInt(9) - 4),
                big,
                new UUID(number, random.nextLong()),
                instant,
                Duration.ofNanos(number),
                YearMonth.from(zoned),
                zoned,
                ambiguous,
                ambiguous.withEarlierOffsetAtOverlap(),
                zoned.toOffsetDateTime(),
                zoned.toLocalDateTime(),
                zoned.toLocalDate(),
                zoned.toLocalTime(),
                timestamp,
                new Date(number),
                new java.sql.Date(number),
                new Time(number),
                new LinkedList<>(items),
                Arrays.asList(items.toArray()),
                items,
                new LinkedHashSet<>(items),
                new TreeSet<>(items),
                entries,
                new TreeMap<>(entries));
    }

    @Property(tries = 100, seed = "1")
    void eachHasAShapeThatKeepsItsClassAndOrder(@ForAll long seed, @ForAll boolean compiled) {
        for (Object value : values(new Random(seed))) {
            Object copy = roundTrip(compiled ? COMPILING : PLAIN, List.of(new Tuple2<>(1, value)))
                    .get(0);

            assertThat(Shapes.widenRecord(Shape.NOTHING, value, PLAIN).hasOpaquePart())
                    .isFalse();
            Object half = ((Tuple2<?, ?>) copy)._2();
            assertThat(half).hasSameClassAs(value).hasToString(value.toString());
            assertThat(half.equals(value)).as("%s", value).isTrue();
        }
    }

    @Test
    void whatCanChangeAndIsReferredToTwiceStaysOne() {
        Timestamp time = new Timestamp(5);
        String[] array = {"before"};

        List<Object> copies =
                roundTrip(PLAIN, List.of(new Tuple2<>(time, time), new Tuple2<>(array, Arrays.asList(array))));

        Tuple2<?, ?> times = (Tuple2<?, ?>) copies.get(0);
        assertThat(times._1()).isSameAs(times._2());
        Tuple2<?, ?> views = (Tuple2<?, ?>) copies.get(1);
        ((String[]) views._1())[0] = "after";
        assertThat(views._2()).isEqualTo(List.of("after"));
    }

    @Test
    void aMapThatIsOrderedByAccessStaysSoAmongOthers() {
        Map<String, Integer> byInsertion = new LinkedHashMap<>(new TreeMap<>(Map.of("a", 1, "b", 2)));
        Map<String, Integer> byAccess = new LinkedHashMap<>(4, 0.75f, true);
        byAccess.putAll(byInsertion);

        List<Object> copies = roundTrip(PLAIN, List.of(byInsertion, byAccess));

        copies.forEach(copy -> assertThat(((Map<?, ?>) copy).get("a")).isEqualTo(1));
        assertThat(copies).hasToString("[{a=1, b=2}, {b=2, a=1}]");
    }

    @Test
    void theKeysOfRowsAreSharedWhileNumbersLastAndSurviveBeyond() {
        List<Map<Object, Integer>> rows = new ArrayList<>();
        IntStream.range(0, 5000)
                .forEach(i -> rows.add(new HashMap<>(Map.of("id", i, "own" + i, i, "x".repeat(99), i))));
        rows.add(new HashMap<>(Map.of(7, 7)));
        rows.add(new HashMap<>(Collections.singletonMap(null, 7)));

        for (Codecs codecs : List.of(PLAIN, COMPILING)) {
            List<Object> copies = roundTrip(codecs, rows);

            assertThat(copies).isEqualTo(rows);
            assertThat(idOf(copies.get(0))).isSameAs(idOf(copies.get(1)));
        }
    }

    @Test
    void aSmallChunkKeepsFewNames() {
        List<byte[]> chunks = new ArrayList<>();
        ChunkWriter writer = PLAIN.newEncoder().newWriter(512, chunks::add);

        IntStream.range(0, 500).forEach(i -> writer.write(new HashMap<>(Map.of("x".repeat(50) + i, true))));

        assertThat(chunks).isNotEmpty().allMatch(chunk -> chunk.length < 1024);
    }

    private static final class Ranked implements Comparable<Ranked>, Serializable {
        private static final long serialVersionUID = 1L;

        transient int rank;

        Ranked(int rank) {
            this.rank = rank;
        }

        @Override
        public int compareTo(Ranked other) {
            return Integer.compare(rank, other.rank);
        }
    }

    @Test
    void aSortedSetOfTheProgramsClassIsNotSortedAgain() {
        assertThat((TreeSet<?>) PLAIN.copy(new TreeSet<>(List.of(new Ranked(1), new Ranked(2)))))
                .hasSize(2);
    }

    private static Object idOf(Object row) {
        return ((Map<?, ?>) row)
                .keySet().stream().filter("id"::equals).findAny().orElseThrow();
    }
}
