package dev.quickmatch.it;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** What an application holds does not grow with the work that it has done. */
@Tag("slow")
@Isolated
class LongLifeIT {
    /** By then the driver's lists of recent jobs and stages are full. */
    private static final int WARM = 2_000;

    private static final int ALL = 10_000;

    /** The heap's is 32 bytes for each later job. The others allow for pools, which fill on demand. */
    private static final Map<String, Long> SLACK = Map.of("heap", 32L * (ALL - WARM), "threads", 4L, "openFiles", 4L);

    @TempDir
    Path folder;

    @Test
    void tenThousandSmallJobsLeaveHeapThreadsOpenFilesAndDiskFlat() throws Exception {
        try (Command.Running program =
                submit("ManySmallJobs").with(folder, WARM, ALL).start()) {
            Map<String, Long> warm = settledFootprint(program, WARM);
            Map<String, Long> end = settledFootprint(program, ALL);

            System.out.println("After " + WARM + " jobs: " + warm + "\nAfter " + ALL + " jobs: " + end);
            assertThat(end).hasSize(9).containsOnlyKeys(warm.keySet());
            end.forEach((name, value) -> assertThat(value)
                    .as(name)
                    .isLessThanOrEqualTo(warm.get(name) + SLACK.get(name.substring(name.indexOf('.') + 1))));
            assertThat(program.await().exitCode()).isZero();
        }
    }

    @Test
    void theDriverKeepsLessThanAByteForEachPairOfMapTaskAndReducer() {
        int narrow = 100;
        int wide = 600;

        // The web server would start between the two measurements.
        Command.Result result = submit("WideShuffle", "--conf", "spark.ui.enabled=false")
                .with(narrow, wide)
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        List<Long> heaps = result.stdout().lines().map(Long::valueOf).toList();
        assertThat(heaps.get(1) - heaps.get(0)).isLessThan(wide * wide - narrow * narrow);
    }

    private Command submit(String job, Object... more) {
        String options = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:MarkSweepAlwaysCompactCount=1";
        return Command.script("spark-submit", "--master", "local-cluster[2,1,256]", "--driver-memory", "128m")
                .with("--driver-java-options", options, "--conf", "spark.executor.extraJavaOptions=" + options)
                .with("--conf", "spark.local.dir=" + folder.resolve("local"))
                .with(more)
                .with("--class", "jobs." + job, Checkout.JOBS_JAR)
                .env("SPARK_CONF_DIR", folder);
    }

    /**
     * The least of each measure over several prints, which begin when no file is left on disk. The clean-up follows the
     * driver's collections, on a thread of its own.
     */
    private Map<String, Long> settledFootprint(Command.Running program, int jobs) throws Exception {
        Await.until(jobs + " jobs have run", () -> !prints(program, jobs).isEmpty());
        Await.until(
                "no file is left on disk",
                () -> !holdsFiles(folder.resolve("local").toFile()));
        int earlier = prints(program, jobs).size();
        Await.until("more is printed", () -> prints(program, jobs).size() >= earlier + 4);
        Files.createFile(folder.resolve(Integer.toString(jobs)));
        return prints(program, jobs).stream()
                .flatMap(print -> print.lines().skip(1))
                .map(line -> line.split("=", -1))
                .collect(toMap(pair -> pair[0], pair -> Long.valueOf(pair[1]), Math::min));
    }

    private static List<String> prints(Command.Running program, int jobs) {
        assertThat(program.process().isAlive()).as(program::stderr).isTrue();
        String output = program.stdout();
        return Stream.of(output.substring(0, Math.max(0, output.lastIndexOf("\n\n")))
                        .split("\n\n", -1))
                .filter(print -> print.startsWith("jobs=" + jobs + "\n"))
                .toList();
    }

    /** Unlike a walk, it does not mind that files vanish meanwhile. */
    private static boolean holdsFiles(File entry) {
        File[] children = entry.listFiles();
        return children == null ? entry.isFile() : Stream.of(children).anyMatch(LongLifeIT::holdsFiles);
    }
}
