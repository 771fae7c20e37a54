package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a Scala program can link against in Spark, less what {@code docs/compatibility.md} says is left out. */
final class ScalaApi {
    /** Prints the public members of the classes that its arguments name. */
    static final String LISTER = "differential.scalaapi.PublicMembers";

    /** With their companions. */
    private static final List<String> CLASSES = SparkApi.inSpark("""
            Aggregator ComplexFutureAction Dependency FutureAction HashPartitioner InterruptibleIterator JobSubmitter \
            NarrowDependency OneToOneDependency Partition PartitionEvaluator PartitionEvaluatorFactory Partitioner \
            RangeDependency RangePartitioner ReadOnlySparkConf SerializableWritable ShuffleDependency \
            SimpleFutureAction SparkConf SparkContext SparkEnv SparkFiles SparkStatusTracker TaskContext \
            WritableConverter WritableFactory broadcast.Broadcast partial.BoundedDouble partial.PartialResult \
            rdd.AsyncRDDActions rdd.CoGroupedRDD rdd.DoubleRDDFunctions rdd.HadoopRDD rdd.JdbcRDD \
            rdd.JdbcRDD$ConnectionFactory rdd.NewHadoopRDD rdd.OrderedRDDFunctions rdd.PairRDDFunctions \
            rdd.PartitionCoalescer rdd.PartitionGroup rdd.PartitionPruningRDD rdd.RDD rdd.SequenceFileRDDFunctions \
            rdd.ShuffledRDD rdd.UnionRDD storage.RDDInfo storage.StorageLevel util.AccumulatorV2 \
            util.CollectionAccumulator util.DoubleAccumulator util.LongAccumulator util.SerializableConfiguration \
            util.StatCounter""".split(" ", -1));

    /** The cases implement these. */
    private static final Set<String> CALLED_BY_THE_ENGINE =
            Set.of("ConnectionFactory", "PartitionCoalescer", "PartitionEvaluator", "PartitionEvaluatorFactory");

    private static final Pattern CODE = Pattern.compile("`([^`]+)`");
    private static final Map<Spark, List<Entry>> LISTINGS = new EnumMap<>(Spark.class);

    /**
     * A member, which the owner declares or inherits.
     *
     * @param declarer the simple name of the first class or object to have it
     * @param called whether the owner introduces it, and programs call it by its name
     */
    record Entry(String owner, String declarer, boolean called, Member member) {
        /** Of the Java API's methods, the Java cases try those that Java can call. */
        boolean needsCase() {
            // The compiler now chooses the converters whose names end in Fn, and a program cannot name the others.
            return !member.name().endsWith("WritableConverter")
                    && called
                    && !CALLED_BY_THE_ENGINE.contains(declarer)
                    && !(SparkApi.MAIN_CLASSES.contains(owner) && member.isForJava());
        }

        boolean isOf(String simpleName) {
            return declarer.equals(simpleName) || owner.replace("$", "").endsWith("." + simpleName);
        }

        /** A constructor is {@code new}, and what a class calls because it mixes in a trait is {@code with}. */
        String sourceName() {
            String name = member.name();
            if (member.isStatic() && name.endsWith("$")) {
                return "with";
            }
            return name.matches("<init>|\\$lessinit.*") ? "new" : name.replaceFirst("\\$default\\$\\d+|_\\$eq", "");
        }

        @Override
        public String toString() {
            return owner + ": " + member;
        }
    }

    /** The members of a class that have these names, or else all but those. */
    record Omission(String type, List<String> names, boolean allBut) {
        boolean covers(Entry entry) {
            return entry.isOf(type) && names.contains(entry.sourceName()) != allBut;
        }
    }

    private ScalaApi() {}

    static List<Entry> of(Spark spark) throws IOException {
        List<Omission> omissions = omissions();
        return inFull(spark).stream()
                .filter(entry -> !entry.member.descriptor().contains("/ConfigEntry;"))
                .filter(entry -> omissions.stream().noneMatch(omission -> omission.covers(entry)))
                .toList();
    }

    static synchronized List<Entry> inFull(Spark spark) throws IOException {
        if (!LISTINGS.containsKey(spark)) {
            Path folder = Files.createDirectories(spark.programsJar().resolveSibling("members"));
            LISTINGS.put(
                    spark,
                    list(spark.program(LISTER, folder).with(CLASSES.toArray()).with(SparkApi.MAIN_CLASSES.toArray())));
        }
        return LISTINGS.get(spark);
    }

    /** Runs a command whose main class is {@link #LISTER}. */
    static List<Entry> list(Command lister) {
        Command.Result result = lister.run();
        assertThat(result.exitCode()).as(result.stderr()).isZero();
        return result.stdout().lines().map(ScalaApi::parse).toList();
    }

    /** From the table of classes and members under the heading "Left out". */
    static List<Omission> omissions() throws IOException {
        return Files.readAllLines(Checkout.ROOT.resolve("docs/compatibility.md")).stream()
                .dropWhile(line -> !line.endsWith("# Left out"))
                .dropWhile(line -> !line.startsWith("|"))
                .takeWhile(line -> line.startsWith("|"))
                .map(row -> row.split("\\|", -1))
                .flatMap(cells -> code(cells[1])
                        .map(type -> new Omission(type, code(cells[2]).toList(), cells[2].contains("All but"))))
                .toList();
    }

    private static Stream<String> code(String markdown) {
        return CODE.matcher(markdown).results().map(match -> match.group(1));
    }

    private static Entry parse(String line) {
        String[] cells = line.split("\t", -1);
        Member member = new Member(Boolean.parseBoolean(cells[3]), cells[4], cells[5]);
        return new Entry(cells[0], cells[1], Boolean.parseBoolean(cells[2]), member);
    }
}
