package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.codecs;
import static dev.quickmatch.codec.RoundTrips.compiling;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class HashOrderTest {
    private static final List<Codecs> WAYS = List.of(codecs(Map.of()), codecs(Map.of(), false), compiling(Map.of()));

    /** Also beside a class that only Java serialisation takes. */
    private static void assertCopiesKeepOrder(Object container) {
        for (Object record : List.of(container, new Tuple2<>(new UUID(1, 2), container))) {
            WAYS.forEach(
                    codecs -> assertThat(codecs.copy(record)).isEqualTo(record).hasToString(record.toString()));
        }
    }

    @Test
    void aSmallSetKeepsItsOrder() {
        Set<Integer> set = new HashSet<>();
        set.add(1);
        set.add(8);

        assertCopiesKeepOrder(set);
    }

    @Test
    void setsAndMapsKeepTheirOrderHoweverTheyGrewAndShrank() {
        Random random = new Random(1);
        for (int i = 0; i < 300; i++) {
            Set<Object> set = new HashSet<>(random.nextInt(1 << random.nextInt(10)));
            Map<Object, Integer> map = new HashMap<>(random.nextInt(1 << random.nextInt(10)));
            for (int left = random.nextInt(60); left > 0; left--) {
                Object key = i % 2 == 0 ? (Object) random.nextInt(5000) : "k" + random.nextInt(5000);
                set.add(key);
                map.put(key, left);
            }
            set.removeIf(key -> random.nextInt(3) == 0);

            assertCopiesKeepOrder(set);
            assertCopiesKeepOrder(map);
        }
    }
}
