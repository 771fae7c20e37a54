package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One program. It does its set-up, such as filling a cache, and returns the work that is timed. That work builds its
 * RDDs anew on every call, so that no run can use the shuffle output of the one before.
 */
public interface Workload {
    /** One that is also written as loops, without an engine. */
    interface WithFloor extends Workload {
        Supplier<Answer> floor(Inputs inputs);
    }

    /** Workloads whose ratios are averaged together. */
    enum Group {
        /** The types and operations of production jobs. */
        PRODUCTION(
                new Urls(),
                new SecondarySort(),
                new OuterJoin(),
                new Rows(),
                new Blobs(),
                new Sessions(),
                new Distinct(),
                new Revenue()),
        /** Numbers and strings through the commonest operations. */
        CORE(
                new Grep(),
                new Cached(),
                new WordCount(),
                new Sort(),
                new Reduce(),
                new Join(),
                new PageRank(),
                new Logistic()),
        /** Files written and read through Hadoop's formats. */
        FORMATS(new Parquet(), new Orc(), new Avro(), new SequenceFiles()),
        /** Whole applications. */
        WHOLE(new Pipeline()),
        /** Tasks that do next to nothing. */
        SCHEDULING(new Jobs(), new Tasks()),
        /** Other kinds of records and work, which show whether the gain is general. */
        VARIED(
                new Classes(),
                new Records(),
                new Tuples(),
                new Unicode(),
                new Aggregate(),
                new Cogroup(),
                new Wide(),
                new Serialized(),
                new Lookup(),
                new Collect(),
                new TextFiles(),
                new KMeans(),
                new Als()),
        /** Programs on the Scala API, with its tuples, case classes and collections. */
        SCALA(new ScalaWords(), new ScalaAverage(), new ScalaJoin(), new ScalaSort()),
        /** Spark's own GraphX, unchanged on both engines. */
        GRAPHX(new GraphRank(), new GraphComponents());

        @SuppressWarnings("ImmutableEnumChecker") // The list is, and workloads hold no state.
        private final List<Workload> members;

        Group(Workload... members) {
            this.members = List.of(members);
        }

        public List<Workload> members() {
            return members;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static List<Workload> all() {
        return Arrays.stream(Group.values())
                .flatMap(group -> group.members().stream())
                .toList();
    }

    /** The workload of this name, or the members of this group; none if there is neither. */
    static List<Workload> named(String name) {
        return Arrays.stream(Group.values())
                .flatMap(group -> group.members().stream()
                        .filter(workload ->
                                workload.name().equals(name) || group.toString().equals(name)))
                .toList();
    }

    default String name() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** The files that must be made first. */
    default List<TextFile> files() {
        return List.of();
    }

    /** How the names of the jars on Spark's class path begin that Quickmatch must be given. */
    default List<String> libraries() {
        return List.of();
    }

    /** False if Spark's Kryo cannot serialise its records. Spark then gets its Java serialiser. */
    default boolean suitsKryo() {
        return true;
    }

    /** Whether each run has a JVM of its own, whose whole life is timed. */
    default boolean includesStartAndExit() {
        return false;
    }

    Supplier<Answer> program(JavaSparkContext sc, Inputs inputs);
}
