package dev.quickmatch.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.key.KeyEquality;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.function.Function;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class KeyEqualityTest {
    record Key(TimeUnit unit, List<int[]> parts) {}

    record Caseless(String text, TimeUnit ignored) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Caseless key && key.text.equalsIgnoreCase(text);
        }

        @Override
        public int hashCode() {
            return text.length();
        }
    }

    static final class Path extends ArrayList<TimeUnit> {
        final int id;

        Path(int id) {
            super(List.of(TimeUnit.DAYS));
            this.id = id;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Path path && path.id == id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    static final class Edge extends Tuple2<TimeUnit, TimeUnit> {
        Edge(TimeUnit from, TimeUnit to) {
            super(from, to);
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Edge edge && edge.ends().equals(ends());
        }

        @Override
        public int hashCode() {
            return ends().hashCode();
        }

        private Set<String> ends() {
            return Set.of(_1().name(), _2().name());
        }
    }

    record ById(int id, TimeUnit ignored) {
        @Override
        public final boolean equals(Object other) {
            return other instanceof ById key && key.id == id;
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    @Test
    void aListTupleOrRecordWithItsOwnEqualsDecidesForItself() {
        assertThat(KeyEquality.equal(new Path(1), new Path(2))).isFalse();
        for (Object key : List.of(new Path(1), new Edge(TimeUnit.DAYS, TimeUnit.HOURS), new ById(1, TimeUnit.DAYS))) {
            assertThat(KeyEquality.hash(key)).isEqualTo(key.hashCode());
        }
    }

    @Test
    void ordinaryKeysKeepTheirOwnHash() {
        for (Object key :
                List.of("a", 1, -1L, 2.5, new Tuple2<>("a", 1L), List.of(1, "b"), new Caseless("abc", TimeUnit.DAYS))) {
            assertThat(KeyEquality.hash(key)).isEqualTo(key.hashCode());
        }
    }

    @Test
    void arraysGoByContentAtAnyDepth() {
        Function<Integer, Object> make = n -> new Tuple2<>("t", new Key(TimeUnit.DAYS, List.of(new int[] {n})));

        assertThat(equalAndHashAlike(make, 1, 1)).isTrue();
        assertThat(equalAndHashAlike(make, 1, 2)).isFalse();
        assertThat(KeyEquality.equal(new int[] {1}, new long[] {1})).isFalse();
    }

    @Test
    void anOptionalGoesByContentOnlyIfItsValueDoes() {
        assertThat(equalAndHashAlike(n -> Optional.of(new int[] {n}), 1, 1)).isTrue();
        assertThat(equalAndHashAlike(n -> Optional.of(new int[] {n}), 1, 2)).isFalse();

        assertThat(KeyEquality.equal(Optional.of(new int[0]), Optional.empty())).isFalse();
        assertThat(KeyEquality.hash(Optional.of(TimeUnit.DAYS))).isEqualTo(31 + "DAYS".hashCode());
        assertThat(KeyEquality.hash(Optional.of("a"))).isEqualTo("a".hashCode());
    }

    @Test
    void aKeysOwnEqualsDecides() {
        assertThat(KeyEquality.equal(new Caseless("a", TimeUnit.DAYS), new Caseless("A", TimeUnit.HOURS)))
                .isTrue();
        assertThat(KeyEquality.equal(Double.NaN, Double.NaN)).isTrue();
        assertThat(KeyEquality.equal(0.0, -0.0)).isFalse();
        assertThat(KeyEquality.equal(1, 1L)).isFalse();
        assertThat(KeyEquality.equal("1", 1)).isFalse();
    }

    @Test
    void anEnumsHashIsTheSameInEveryJvm() {
        assertThat(KeyEquality.hash(TimeUnit.DAYS)).isEqualTo("DAYS".hashCode());
    }

    private static boolean equalAndHashAlike(Function<Integer, Object> make, int a, int b) {
        try {
            return KeyEquality.equal(make.call(a), make.call(b))
                    && KeyEquality.hash(make.call(a)) == KeyEquality.hash(make.call(b));
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }
}
