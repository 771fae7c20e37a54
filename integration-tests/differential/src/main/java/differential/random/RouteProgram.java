package differential.random;

import static differential.kinds.Nesting.ALONE;

import differential.kinds.Kind;
import differential.kinds.Nesting;
import differential.kinds.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** Sends records of one kind along several routes, looks at every detail of what arrives, and uses them as keys. */
final class RouteProgram extends SeededProgram {
    /** Passes the sizes of batches, chunks and cache segments, and each limit of a small budget. */
    private static final int MEDIUM = 12_000;

    /** Passes the 50,000 records that compile a coder, and the 65,536 keys that pause map-side combining. */
    private static final int LARGE = 70_000;

    /** Enough for combining to resume. */
    private static final int HUGE = 620_000;

    private final List<JavaRDD<Object>> rdds = new ArrayList<>();
    private final Records records;

    private RouteProgram(JavaSparkContext context, Seed seed, Kind kind, boolean huge) {
        super(context, seed);
        this.records = huge ? hugeRecords() : randomRecords(kind);
    }

    static RouteProgram of(JavaSparkContext context, Seed seed, Kind kind) {
        return new RouteProgram(context, seed, kind, false);
    }

    static RouteProgram huge(JavaSparkContext context, Seed seed) {
        return new RouteProgram(context, seed, null, true);
    }

    private Records hugeRecords() {
        Kind kind = oneOf(Kind.INTEGER, Kind.SHORT_STRING, Kind.PLAIN_CLASS, Kind.CASE_BLIND);
        return new Records(HUGE, HUGE - below(HUGE / 20), ALONE, kind, oneOf(kind, Kind.LONG), below(HUGE));
    }

    private Records randomRecords(Kind kind) {
        int percentile = below(100);
        int size = percentile < 4 ? LARGE + below(LARGE / 4) : 1 + below(percentile < 20 ? MEDIUM : 60);
        Kind otherKind = below(3) > 0 ? kind : flip() ? Kind.NULL : oneOf(setup().kinds());
        Nesting nesting = flip() ? ALONE : anyNesting(kind.is(Trait.KEY) && otherKind.is(Trait.KEY));
        int count = size / nesting.weight() + (nesting == ALONE ? 0 : 2);
        int distinct = oneOf(count, count, count / 3 + 1, 5);
        // A late turn meets a coder that is already compiled.
        int turn = oneOf(-1, below(count), count - 1 - below(count / 10 + 1));
        return new Records(count, distinct, nesting, kind, otherKind, turn);
    }

    /** The heavy ones are rare. */
    private Nesting anyNesting(boolean ofKeys) {
        int maxWeight = oneOf(12, 12, 12, 1000, 1000, Integer.MAX_VALUE);
        return oneOf(Stream.of(Nesting.values())
                .filter(nesting -> nesting.weight() <= maxWeight && (ofKeys || nesting != Nesting.IN_A_SET))
                .toList());
    }

    @Override
    void run() {
        int slices = isLarge() ? 1 : 1 + below(3);
        if (records.count() == HUGE || below(4) > 0) {
            define("made in " + slices + " tasks: " + records, () -> records.madeInTasks(context(), slices));
        } else {
            define("parallelize(" + records + ", " + slices + ")", () -> {
                List<Object> all = new ArrayList<>();
                records.slice(0, 1).forEachRemaining(all::add);
                return context().parallelize(all, slices);
            });
        }
        if (records.count() == HUGE) {
            KeyUses.count(this, last());
            return;
        }
        for (int steps = isLarge() ? 1 : 2 + below(2); steps > 0; steps--) {
            Routes.add(this, last());
        }
        if (records.areKeys()) {
            KeyUses.run(this, flip() ? rdds.get(0) : last());
        }
        rdds.forEach(rdd -> rdd.unpersist(false));
    }

    /** Adds an RDD that has the records of the newest one, and looks at them. */
    void derive(String call, Callable<JavaRDD<Object>> body) {
        record("r" + rdds.size() + " = " + nameOf(last()) + "." + call, () -> {
            JavaRDD<Object> rdd = body.call();
            Object digest = Digest.ofRecords(rdd);
            rdds.add(rdd);
            return digest;
        });
    }

    private void define(String expression, Callable<JavaRDD<Object>> body) {
        record("r0 = " + expression, () -> rdds.add(body.call()));
    }

    String nameOf(JavaRDD<Object> rdd) {
        return "r" + rdds.lastIndexOf(rdd);
    }

    Records records() {
        return records;
    }

    boolean isLarge() {
        return records.count() * records.nesting().weight() >= LARGE;
    }

    /** Whether the level leaves it open if the records are copied, and that would show. */
    boolean dependsOnMemory(StorageLevel level) {
        boolean copiesOnlySometimes = level.deserialized() == level.useDisk();
        return copiesOnlySometimes && records.anyIs(Trait.CHANGED_BY_COPYING) && (setup().spills() || isLarge());
    }

    private JavaRDD<Object> last() {
        return rdds.get(rdds.size() - 1);
    }
}
