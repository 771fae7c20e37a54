package dev.quickmatch.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import differential.random.Seed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The same class files print the same lines on Spark and on Quickmatch.
 *
 * <p>The system properties {@code differential.firstSeed} and {@code differential.seeds} choose the random programs.
 * {@code differential.options} adds options of {@code spark-submit} to our run of them, such as another master.
 * Spark runs only as far as {@link RecordedAgreement} does not vouch for our answers.
 */
@Order(3)
class DifferentialIT {
    private static final String CASES = "differential.cases.AllCases";
    private static final long FIRST_SEED = Long.getLong("differential.firstSeed", 0);
    private static final int CHOSEN_SEEDS = Integer.getInteger("differential.seeds", 0);
    private static final String OPTIONS = System.getProperty("differential.options", "");
    private static final Duration TIME_LIMIT = Duration.ofMinutes(5).plusSeconds(2L * Math.max(120, CHOSEN_SEEDS));

    private record Runs(Transcript spark, Transcript ours) {
        Set<String> names() {
            Set<String> names = new LinkedHashSet<>(spark.outcomes().keySet());
            names.addAll(ours.outcomes().keySet());
            return names;
        }

        boolean agree(String name) {
            return spark.outcome(name).equals(ours.outcome(name));
        }
    }

    private Path sparksFolder;
    private Path ourFolder;

    @BeforeEach
    void makeFolders(@TempDir Path folder) throws IOException {
        sparksFolder = Files.createDirectory(folder.resolve("spark"));
        ourFolder = Files.createDirectory(folder.resolve("ours"));
    }

    @Test
    void casesDifferOnlyAsIntended() throws IOException {
        // Each engine reads files that the other has written, so that much of Spark runs whatever is on record.
        Runs exchange = sideBySide(
                Spark.JAVA.program(CASES, sparksFolder).with(sparksFolder, ourFolder, "ExportCases", "ImportCases"),
                submit(Spark.JAVA, CASES, "--conf", "spark.ui.enabled=false").with(ourFolder, sparksFolder));

        String answers = "" + exchange.spark.outcomes() + exchange.ours.outcomes() + IntendedDifference.IN_JAVA;
        RecordedAgreement.check(Spark.JAVA, "cases", answers, () -> {
            Path folder = Files.createDirectory(sparksFolder.resolveSibling("spark-in-full"));
            Transcript spark = run("Spark", Spark.JAVA.program(CASES, folder).with(folder, ourFolder));
            assertThat(spark.outcomes()).containsAllEntriesOf(exchange.spark.outcomes());
            assertDifferOnlyAsIntended(new Runs(spark, exchange.ours), IntendedDifference.IN_JAVA);
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"SCALA_2_13", "SCALA_2_12"})
    void scalaCasesDifferOnlyAsIntended(Spark spark) throws IOException {
        String main = "differential.scalaapi.cases.AllCases";
        Command onOurs = submit(spark, main, "--conf", "spark.ui.enabled=false", "--jars", spark.programsLibraries());
        Transcript ours = run("Quickmatch", onOurs.with(ourFolder));
        Map<String, IntendedDifference> intended = IntendedDifference.inScala(spark);

        RecordedAgreement.check(spark, "cases", "" + ours.outcomes() + intended, () -> {
            Transcript sparks = run("Spark", spark.program(main, sparksFolder).with(sparksFolder));
            assertDifferOnlyAsIntended(new Runs(sparks, ours), intended);
        });
    }

    private static void assertDifferOnlyAsIntended(Runs runs, Map<String, IntendedDifference> byCase) {
        assertThat(runs.names()).containsAll(byCase.keySet());
        List<String> surprises = new ArrayList<>();
        for (String name : runs.names()) {
            IntendedDifference intended = byCase.get(name);
            String spark = runs.spark.outcome(name);
            String ours = runs.ours.outcome(name);
            if (intended == null ? !runs.agree(name) : !intended.is(spark, ours)) {
                surprises.add(name
                        + "\n    Spark: " + spark + runs.spark.messages(name)
                        + "\n    Ours:  " + ours + runs.ours.messages(name)
                        + (intended == null ? "" : "\n    Expected: " + intended));
            }
        }
        if (!surprises.isEmpty()) {
            fail("%d cases differ:%n%s", surprises.size(), String.join("\n", surprises));
        }
    }

    @Test
    void everyIntendedDifferenceIsDocumented() throws IOException {
        List<String> topics = Files.readAllLines(Checkout.ROOT.resolve("docs/compatibility.md")).stream()
                .filter(line -> line.startsWith("| "))
                .map(row -> row.split("\\|", -1)[1].strip())
                .toList();

        assertThat(Stream.of(
                                IntendedDifference.IN_JAVA,
                                IntendedDifference.inScala(Spark.SCALA_2_13),
                                IntendedDifference.inScala(Spark.SCALA_2_12))
                        .flatMap(byCase -> byCase.values().stream())
                        .map(IntendedDifference::topic)
                        .distinct())
                .isSubsetOf(topics);
    }

    @ParameterizedTest
    @EnumSource(names = {"JAVA", "SCALA_2_13", "SCALA_2_12"})
    void randomProgramsAgree(Spark spark) throws IOException {
        int seeds = CHOSEN_SEEDS > 0 ? CHOSEN_SEEDS : spark == Spark.JAVA ? 120 : 60;
        String main = (spark == Spark.JAVA ? "differential" : "differential.scalaapi") + ".random.RandomPrograms";
        List<String> options = new ArrayList<>(List.of("--jars", spark.programsLibraries()));
        if (!OPTIONS.isBlank()) {
            options.addAll(List.of(OPTIONS.strip().split(" +", -1)));
        }
        Command onSpark = spark.program(main, sparksFolder).with(FIRST_SEED, seeds, sparksFolder);
        Transcript ours =
                run("Quickmatch", submit(spark, main, options.toArray()).with(FIRST_SEED, seeds, ourFolder));

        RecordedAgreement.Comparison comparison =
                () -> assertAgree(new Runs(run("Spark", onSpark), ours), spark, seeds);
        if (FIRST_SEED == 0 && CHOSEN_SEEDS == 0) {
            RecordedAgreement.check(spark, "random", ours.outcomes().toString(), comparison);
        } else {
            comparison.run();
        }
    }

    private static void assertAgree(Runs runs, Spark spark, int seeds) {
        assertThat(runs.names()).hasSize(seeds);
        List<Seed> failed = LongStream.range(FIRST_SEED, FIRST_SEED + seeds)
                .mapToObj(Seed::new)
                .filter(seed ->
                        !runs.agree(seed.toString()) || isNoGuide(spark, seed, runs.spark.outcome(seed.toString())))
                .toList();
        if (!failed.isEmpty()) {
            fail(
                    "These differ, or fail on Spark: %s.%n"
                            + "Replay one with -Ddifferential.firstSeed=SEED -Ddifferential.seeds=1.%n%s",
                    failed,
                    failed.stream()
                            .map(seed -> upToTheFailure(spark, seed, runs))
                            .collect(joining("\n")));
        }
    }

    /** Two engines that both fail must not pass for agreeing. */
    private static boolean isNoGuide(Spark spark, Seed seed, String onSpark) {
        return onSpark.equals("hangs")
                || onSpark.startsWith("throws ")
                || (!(spark == Spark.JAVA && seed.mayThrow()) && onSpark.contains(" -> throws "));
    }

    private static String upToTheFailure(Spark programs, Seed seed, Runs runs) {
        String name = seed.toString();
        String[] spark = (runs.spark.outcome(name) + " ;; the end").split(" ;; ", -1);
        String[] ours = (runs.ours.outcome(name) + " ;; the end").split(" ;; ", -1);
        StringBuilder text = new StringBuilder(name);
        int statement = 0;
        while (spark[statement].equals(ours[statement]) && !isNoGuide(programs, seed, spark[statement])) {
            text.append("\n           ").append(spark[statement++]);
        }
        return text + "\n    Spark: " + spark[statement] + runs.spark.messages(name) + "\n    Ours:  " + ours[statement]
                + runs.ours.messages(name);
    }

    private Command submit(Spark spark, String mainClass, Object... options) {
        return Command.script("spark-submit", "--master", "local[2]", "--name", "differential")
                .in(ourFolder)
                .with("--driver-memory", "768m", "--class", mainClass)
                .with("--driver-java-options", RecordedAgreement.IS_IGNORED ? "" : TestCluster.QUICK_START)
                .with(options)
                .with(spark.programsJar());
    }

    private static Transcript run(String engine, Command program) {
        return Transcript.of(engine, program.within(TIME_LIMIT).run());
    }

    private static Runs sideBySide(Command spark, Command ours) {
        try (Command.Running onSpark = spark.within(TIME_LIMIT).start();
                Command.Running onOurs = ours.within(TIME_LIMIT).start()) {
            Transcript ourTranscript = Transcript.of("Quickmatch", onOurs.await());
            return new Runs(Transcript.of("Spark", onSpark.await()), ourTranscript);
        }
    }
}
