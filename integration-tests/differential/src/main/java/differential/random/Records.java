package differential.random;

import differential.kinds.Kind;
import differential.kinds.Nesting;
import differential.kinds.Trait;
import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The input of a {@link RouteProgram}. Values of a second kind catch code that learns a type from the first records.
 *
 * @param turn the record from which on the values are of the other kind; if it is negative, a few are throughout
 */
record Records(int count, int distinct, Nesting nesting, Kind kind, Kind otherKind, int turn) implements Serializable {
    /** Above this, an integer can equal a character for Scala. */
    private static final int MAX_DISTINCT_WHEN_MIXED = 10_000;

    Object at(int index) {
        int number = (int) (index * 1_000_003L % distinct);
        return nesting.of(number, n -> ((turn < 0 ? n % 29 == 28 : index >= turn) ? otherKind : kind).of(n));
    }

    Iterator<Object> slice(int slice, int slices) {
        return IntStream.range((int) ((long) count * slice / slices), (int) (count * (slice + 1L) / slices))
                .mapToObj(this::at)
                .iterator();
    }

    /** The records have never been copied. */
    JavaRDD<Object> madeInTasks(JavaSparkContext context, int slices) {
        return context.parallelize(Collections.nCopies(slices, 0), slices)
                .mapPartitionsWithIndex((slice, ignored) -> slice(slice, slices), false);
    }

    boolean anyIs(Trait trait) {
        return kind.is(trait) || otherKind.is(trait);
    }

    boolean areKeys() {
        boolean mayConfuseScala = kind != otherKind && anyIsCharacter() && distinct > MAX_DISTINCT_WHEN_MIXED;
        return nesting.keepsEquality() && kind.is(Trait.KEY) && otherKind.is(Trait.KEY) && !mayConfuseScala;
    }

    boolean areSortable() {
        return nesting == Nesting.ALONE && kind == otherKind && kind.is(Trait.SORTABLE);
    }

    private boolean anyIsCharacter() {
        return kind == Kind.CHARACTER || otherKind == Kind.CHARACTER;
    }

    @Override
    public String toString() {
        String other = turn < 0 ? " with a few " + otherKind : " then " + otherKind + " from " + turn;
        return count + " of " + distinct + " " + kind + (kind == otherKind ? "" : other) + " " + nesting;
    }
}
