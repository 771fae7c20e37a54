package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.history.Finding;
import dev.quickmatch.history.History;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import scala.Tuple2;

/** For each finding, a job that follows its remedy and then one that does not. */
class FindingsTest extends Watched {
    private List<JsonNode> found(Finding.Kind kind) throws Exception {
        return api("findings").findParents("kind").stream()
                .filter(finding -> finding.get("kind").asText().equals(kind.name()))
                .toList();
    }

    private void assertFound(Finding.Kind kind, String call, String problem, String remedy) throws Exception {
        assertThat(found(kind)).singleElement().satisfies(finding -> {
            assertThat(finding.get("callSite").asText()).startsWith(call + " at FindingsTest.java:");
            assertThat(finding.get("problem").asText()).contains(problem);
            assertThat(finding.get("remedy").asText()).contains(remedy);
        });
    }

    private JavaPairRDD<Integer, byte[]> kilobytes(int keys) {
        return numbers(8_000, 2).mapToPair(n -> new Tuple2<>(n % keys, new byte[1_000]));
    }

    @Test
    void aHotKeySkewsAStage() throws Exception {
        start();
        kilobytes(1_000).groupByKey(8).count();
        assertThat(found(Finding.Kind.SKEW)).isEmpty();

        kilobytes(1).groupByKey(8).count();

        assertFound(Finding.Kind.SKEW, "groupByKey", "Partition 0 read 7.", "reduceByKey");
    }

    @ParameterizedTest
    @CsvSource({"2, false", "8, true"})
    void aHotKeyThatSpillsIsOneFindingWithItsShare(int partitions, boolean showsKeys) throws Exception {
        start("quickmatch.memory.budget", "8m", "quickmatch.ui.showKeys", String.valueOf(showsKeys));

        numbers(16_000, 2)
                .mapToPair(n -> new Tuple2<>(n % 5 == 0 ? "k" + n : "private", new byte[1_000]))
                .groupByKey(partitions)
                .count();

        assertThat(api("stages/1/0").get("diskBytesSpilled").asLong()).isGreaterThan(4 << 20);
        assertThat(api("findings")).singleElement().satisfies(finding -> {
            assertThat(finding.get("problem").asText())
                    .containsPattern(
                            "The largest key" + (showsKeys ? ", private," : "") + " holds about (7[5-9]|8[0-3])% ");
            assertThat(List.of(
                            finding.get("jobId").asInt(), finding.get("stageId").asInt()))
                    .containsExactly(0, 1);
        });
    }

    @Test
    void tooFewPartitionsSpill() throws Exception {
        start("quickmatch.memory.budget", "8m");
        kilobytes(8_000).sortByKey(true, 64).count();
        assertThat(found(Finding.Kind.SPILL)).isEmpty();

        kilobytes(8_000).sortByKey(true, 1).count();

        assertFound(Finding.Kind.SPILL, "sortByKey", "MiB to disk", "more than 1 partition");
    }

    @Test
    void anUncachedRddIsComputedAgainAndAgain() throws Exception {
        start();
        for (boolean cached : List.of(true, false)) {
            assertThat(found(Finding.Kind.RECOMPUTATION)).isEmpty();
            JavaRDD<Integer> costly = numbers(2, 2).map(n -> {
                Thread.sleep(cached ? 510 : 180);
                return n;
            });
            for (int i = 0; i < 3; i++) {
                (cached ? costly.cache() : costly).filter(n -> n > 0).count();
            }
        }

        assertFound(Finding.Kind.RECOMPUTATION, "map", "computed 3 times", "cache()");
    }

    @Test
    void aGzipFileIsOneTask() throws Exception {
        start();
        Path plain = Files.writeString(folder.resolve("log"), "one\ntwo\nten\nsix\n");
        Path gzip = folder.resolve("log.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(gzip))) {
            Files.copy(plain, out);
        }
        for (Path file : List.of(plain, gzip)) {
            assertThat(found(Finding.Kind.UNSPLITTABLE_FILE)).isEmpty();
            sc.textFile(file.toString()).foreach(line -> Thread.sleep(260));
        }

        assertFound(Finding.Kind.UNSPLITTABLE_FILE, "textFile", "log.gz cannot be split", "bzip2");
    }

    @Test
    void collectionsTakeTheTasksTime() throws Exception {
        start();
        numbers(2, 2).foreach(n -> Thread.sleep(300));
        assertThat(found(Finding.Kind.GARBAGE_COLLECTION)).isEmpty();

        numbers(2, 2).foreach(n -> {
            for (long until = collectionMillis() + 1_500; collectionMillis() < until; ) {
                System.gc();
            }
        });

        assertFound(Finding.Kind.GARBAGE_COLLECTION, "foreach", "to garbage collection", "memory");
    }

    private static long collectionMillis() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(collector -> collector.getCollectionTime())
                .sum();
    }

    @Test
    void aSlowTaskIsSkewOnlyIfItHoldsItsStageUp() {
        History history = new History(
                new Event.ApplicationStarted(0, "id", "name", "user", "1", "17", Map.of()),
                new History.Limits(9, 9, 99));
        history.apply(new Event.JobStarted(
                1,
                0,
                "count",
                null,
                null,
                null,
                List.of(new Event.StageShape(0, "count", 6, 6, List.of(), List.of(), 0))));
        history.apply(new Event.StageStarted(1, 0, "count", 6));
        history.apply(new Event.TaskStarted(1, 0, 0, 0, 0, "1", 0));
        for (int task = 1; task < 5; task++) {
            history.apply(new Event.TaskStarted(1, task, 0, task, 0, "2", 0));
            history.apply(new Event.TaskEnded(501, task, Event.Ending.SUCCESS, null, TaskMetrics.NONE));
        }
        assertThat(history.findings(5_001))
                .map(Finding::problem)
                .containsExactly("Partition 0 took 5.0 s, and the median one 0.5 s.");

        history.apply(new Event.TaskEnded(5_001, 0, Event.Ending.SUCCESS, null, TaskMetrics.NONE));
        history.apply(new Event.TaskStarted(5_001, 5, 0, 5, 0, "1", 0));

        assertThat(history.findings(5_501)).isEmpty();
    }
}
