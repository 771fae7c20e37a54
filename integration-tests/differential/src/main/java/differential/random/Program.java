package differential.random;

import differential.Canonical;
import differential.Layout;
import differential.TextPartitioner;
import differential.kinds.Kind;
import differential.kinds.Trait;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.Optional;
import scala.Tuple2;

/** A program of random operations on pairs, whose keys and values can change places. */
final class Program extends SeededProgram {
    private final List<Kind> kinds;
    private final Kind usualKey;
    private final List<Flow> flows = new ArrayList<>();
    private boolean mayHaveRunJobs;

    Program(JavaSparkContext context, Seed seed) {
        super(context, seed);
        boolean allSerializable = flip();
        this.kinds = setup().kinds().stream()
                .filter(kind -> kind.is(Trait.KEY) && !kind.is(Trait.LOCAL_HASH))
                .filter(kind -> !(allSerializable && kind.is(Trait.KRYO_ONLY)))
                .toList();
        this.usualKey = anyKind();
    }

    @Override
    void run() {
        source();
        for (int steps = 1 + below(7); steps > 0; steps--) {
            step();
        }
        Flow last = flows.get(flows.size() - 1);
        observe(last + " " + last.known(), () -> last.known().view(last.rdd()));
        Actions.run(this, last);
        Actions.run(this, anyFlow());
        flows.forEach(flow -> flow.rdd().unpersist(false));
    }

    private void step() {
        Flow input = below(4) > 0 ? flows.get(flows.size() - 1) : anyFlow();
        switch (below(10)) {
            case 0, 1, 2 -> NarrowSteps.add(this, input);
            case 3, 4 -> ShuffleSteps.add(this, input);
            case 5 -> SortSteps.add(this, input);
            case 6, 7, 8 -> TwoInputSteps.add(this, input, below(2) == 0 ? source() : anyFlow());
            default -> PersistenceSteps.add(this, input);
        }
    }

    private Flow source() {
        if (below(20) == 0) {
            return define(
                    "emptyRDD()",
                    Known.ORDER,
                    0,
                    () -> context().emptyRDD().mapToPair(none -> Values.pair(none, none)));
        }
        int size = below(oneOf(3, 12, 12, 40, 40, 40, 200, 3000));
        Column keys = Column.random(this, usualKey, size);
        Column values = Column.random(this, anyKind(), size);
        List<Tuple2<Object, Object>> records = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            records.add(Values.pair(keys.draw(this, i), values.draw(this, i)));
        }
        int slices = below(30) == 0 ? 12 : 1 + below(5);
        return define(
                "parallelizePairs(" + size + " of (" + keys + ", " + values + "), " + slices + ")",
                Known.ORDER,
                size,
                () -> context().parallelizePairs(records, slices));
    }

    /** Adds an RDD that has at most as many records as its input. */
    Flow derive(Flow input, String call, Known known, Callable<JavaPairRDD<Object, Object>> body) {
        return derive(input, call, known, input.maxRecords(), body);
    }

    Flow derive(Flow input, String call, Known known, long maxRecords, Callable<JavaPairRDD<Object, Object>> body) {
        return define(input + "." + call, known, maxRecords, body);
    }

    /** Returns the newest RDD, which is an older one if the call throws. */
    private Flow define(String expression, Known known, long maxRecords, Callable<JavaPairRDD<Object, Object>> body) {
        String name = "r" + flows.size();
        record(name + " = " + expression, () -> {
            JavaPairRDD<Object, Object> rdd = body.call();
            Canonical shape = Layout.shape(rdd);
            flows.add(new Flow(name, rdd, known, maxRecords));
            return shape;
        });
        return flows.get(flows.size() - 1);
    }

    /** Logs the outcome of a statement that may run jobs. */
    void observe(String statement, Callable<?> body) {
        expectJobs();
        record(statement, body);
    }

    void expectJobs() {
        mayHaveRunJobs = true;
    }

    /** After a job, partitions may have locations. */
    boolean mayHaveRunJobs() {
        return mayHaveRunJobs;
    }

    /** Adds the steps, if any, that give the records a defined partition. */
    Flow placed(Flow input) {
        if (input.known() != Known.CONTENTS) {
            return input;
        }
        Partitioner partitioner = partitioner();
        return derive(
                input,
                "partitionBy(" + Target.describe(partitioner) + ")",
                Known.PLACEMENT,
                () -> input.rdd().partitionBy(partitioner));
    }

    /** Adds the steps, if any, that give the records a defined order. */
    Flow ordered(Flow input) {
        if (input.known() == Known.ORDER) {
            return input;
        }
        Flow placed = placed(input);
        return derive(
                placed,
                "mapPartitionsToPair(sort, true)",
                Known.ORDER,
                () -> placed.rdd()
                        .mapPartitionsToPair(records -> Values.sorted(records).iterator(), true));
    }

    Flow anyFlow() {
        return flows.get(below(flows.size()));
    }

    /** Favours the kinds for which engines have fast paths. */
    Kind anyKind() {
        return oneOf(below(5) < 2 ? Kind.FAST : kinds);
    }

    /** Whether a function can hold any of the program's records. */
    boolean canCaptureRecords() {
        return kinds.stream().noneMatch(kind -> kind.is(Trait.KRYO_ONLY));
    }

    /** A key that a function can hold, and if possible one that many inputs have. */
    Object likelyKey() {
        return (usualKey.is(Trait.KRYO_ONLY) ? Kind.INTEGER : usualKey).of(below(3));
    }

    /** Now and then 0 or -1. */
    int partitionCount() {
        return below(40) == 0 ? -below(2) : 1 + below(6);
    }

    /** Often one that an earlier RDD has, so that shuffles can be saved. */
    Partitioner partitioner() {
        Optional<Partitioner> earlier = anyFlow().rdd().partitioner();
        if (below(2) == 0 && earlier.isPresent()) {
            return earlier.get();
        }
        int count = 1 + below(4);
        return below(2) == 0 ? new HashPartitioner(count) : new TextPartitioner(count);
    }
}
