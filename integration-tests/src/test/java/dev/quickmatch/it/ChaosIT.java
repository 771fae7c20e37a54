package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.it.Saboteur.Fault;
import dev.quickmatch.it.Saboteur.Occasion;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Kills and freezes executors under a job of several shuffles and a save. {@code -Dchaos.firstSeed=1 -Dchaos.seeds=3}
 * choose the seeds. Even seeds share an application with speculation, and odd seeds one without.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Tag("slow")
@Isolated
class ChaosIT {
    private static final long FIRST_SEED = Long.getLong("chaos.firstSeed", 1);
    private static final int SEEDS = Integer.getInteger("chaos.seeds", 3);
    private static final int PARTS = 4;

    @TempDir
    static Path folder;

    private final SortedMap<String, Integer> faultFreeReports = new TreeMap<>();
    private String faultFreeCounts;
    private ChaosApplication application;

    @TestFactory
    Stream<DynamicTest> faultsChangeNothing() {
        return seeds(false);
    }

    @TestFactory
    Stream<DynamicTest> faultsChangeNothingUnderSpeculation() {
        return seeds(true);
    }

    @AfterEach
    void theApplicationEndsWell() throws Exception {
        if (application != null) {
            try (ChaosApplication ending = application) {
                application = null;
                assertThat(ending.finish()).as(ending.log()).isZero();
            }
        }
    }

    private Stream<DynamicTest> seeds(boolean speculation) {
        return LongStream.range(FIRST_SEED, FIRST_SEED + SEEDS)
                .filter(seed -> (seed % 2 == 0) == speculation)
                .mapToObj(seed -> DynamicTest.dynamicTest("seed " + seed, () -> {
                    try {
                        if (application == null) {
                            application = new ChaosApplication(Files.createTempDirectory(folder, "run"), speculation);
                        }
                        check(seed);
                    } catch (Exception | AssertionError e) {
                        // The next seed gets a new application.
                        if (application != null) {
                            application.close();
                            application = null;
                        }
                        throw new AssertionError("Seed " + seed + ": " + e.getMessage(), e);
                    }
                }));
    }

    private void check(long seed) throws Exception {
        Path expected = folder.resolve("fault-free");
        if (faultFreeCounts == null) {
            faultFreeCounts = application.run(expected, report -> {
                faultFreeReports.merge(report.text(), 1, Integer::sum);
                application.answer(report);
            });
            assertThat(faultFreeCounts).startsWith("counted [24000, 24000, ");
        }
        Path output = folder.resolve("seed-" + seed);
        Saboteur saboteur = new Saboteur(seed, application, faultFreeReports);

        String counts = application.run(output, saboteur);
        saboteur.finish();

        String story = saboteur.landed() + "\n" + application.log();
        System.out.println("Seed " + seed + ": "
                + saboteur.landed().stream()
                        .map(fault -> fault.occasion() + " " + fault.harm())
                        .toList());
        assertThat(saboteur.landed())
                .as(story)
                .extracting(Fault::occasion)
                .contains(Occasion.FIRST, Occasion.RECOVERY, Occasion.SAVE);
        assertThat(counts).as(story).isEqualTo(faultFreeCounts);
        assertThat(SavedFolder.names(output)).as(story).isEqualTo(SavedFolder.whole(PARTS));
        for (String name : SavedFolder.whole(PARTS)) {
            assertThat(Files.mismatch(output.resolve(name), expected.resolve(name)))
                    .as("where %s differs after %s", name, story)
                    .isEqualTo(-1);
        }
    }
}
