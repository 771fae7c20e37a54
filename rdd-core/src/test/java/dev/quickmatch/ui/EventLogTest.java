package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.EventLog;
import dev.quickmatch.events.EventWriter;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;

class EventLogTest extends Watched {
    private static final Path FIRST_RELEASE = Path.of("src/test/resources/dev/quickmatch/ui/events-v1.jsonl");

    private final List<String> warnings = new ArrayList<>();

    private String page(Path log) {
        return HtmlReport.of(log.toString(), new Settings(Map.of()), warnings::add);
    }

    private JsonNode answers(Path log) throws IOException {
        String page = page(log);
        int start = page.indexOf("id=\"answers\">") + "id=\"answers\">".length();
        return JSON.readTree(page.substring(start, page.indexOf("</script>", start)));
    }

    @Test
    void aReportHoldsWhatTheLiveRoutesGave() throws Exception {
        start(
                "spark.eventLog.enabled",
                "true",
                "spark.eventLog.dir",
                folder.resolve("new folder").toString());
        sc.setJobDescription("</script><script>alert('\u00e9')</script> %s");
        JavaRDD<Integer> cached = numbers(1000, 4).cache();
        cached.groupBy(n -> n % 7).count();
        assertThatThrownBy(() -> cached.coalesce(1).map(n -> 1 / n).count()).isInstanceOf(SparkException.class);
        Map<String, JsonNode> live = new HashMap<>();
        for (String route :
                List.of("jobs", "stages", "allexecutors", "storage/rdd", "environment", "stages/1/0/taskRows")) {
            live.put(route, api(route));
        }
        Path log = folder.resolve("new folder").resolve(sc.sc().applicationId() + ".jsonl");
        sc.stop();

        JsonNode stored = answers(log);

        live.forEach((route, answer) -> assertThat(stored.get(route)).as(route).isEqualTo(answer));
        assertThat(stored.at("//attempts/0/completed").asBoolean()).isTrue();
        assertThat(cached.getStorageLevel().useMemory())
                .as("it was reachable, and so cached, throughout")
                .isTrue();
    }

    @Test
    void aLogOfTheFirstReleaseCanStillBeRead() throws IOException {
        JsonNode stored = answers(FIRST_RELEASE);

        assertThat(stored.get("jobs").findValuesAsText("status")).containsExactly("FAILED", "SUCCEEDED");
        assertThat(stored.at("/stages~10~10~1taskRows/ended/0"))
                .hasToString(
                        "[0,0,0,\"1\",\"SUCCESS\",\"NODE_LOCAL\",1767225601010,1500,20,4096,0,300,7,null,1490,0,0,0,0,0]");
        assertThat(stored.at("/stages/0/failureReason").asText()).isEqualTo("The executor was lost: preempted");
        assertThat(stored.at("/stages/1/steps/0/name").asText()).isEqualTo("visits");
        assertThat(stored.at("/allexecutors/0/executorLogs/stderr").asText()).startsWith("http://node1.example:8042/");
        assertThat(stored.get("findings").findValuesAsText("kind")).containsExactly("UNSPLITTABLE_FILE");
        assertThat(warnings).isEmpty();
    }

    @Test
    void everyEventOfTheFirstReleaseIsWrittenAsItWas() throws IOException {
        List<Event> events = new ArrayList<>();
        try (InputStream in = Files.newInputStream(FIRST_RELEASE)) {
            EventLog.read(in, "fixture", events::add, warnings::add);
        }
        try (FileSystems files = new FileSystems();
                EventWriter writer = EventWriter.open(folder.toString(), "copy", new HadoopSettings(Map.of()), files)) {
            writer.write(events);
        }

        assertThat(events).<Class<?>>map(Object::getClass).contains(Event.class.getPermittedSubclasses());
        assertThat(folder.resolve("copy.jsonl")).hasSameTextualContentAs(FIRST_RELEASE);
    }

    @Test
    void aLogThatWasCutAnywhereAfterItsStartGivesAReport() throws IOException {
        String whole = Files.readString(FIRST_RELEASE);
        Path cut = folder.resolve("cut");
        for (int length = whole.indexOf("{\"ExecutorAdded");
                length < whole.indexOf("{\"ApplicationEnded");
                length += 41) {
            Files.writeString(cut, whole.substring(0, length));

            JsonNode stored = answers(cut);

            assertThat(stored.at("//attempts/0/completed").asBoolean(true)).isFalse();
            assertThat(stored.get("jobs").findValuesAsText("status")).doesNotContain("RUNNING");
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void aDamagedLineIsNamedAndSkipped() throws IOException {
        Path log = Files.writeString(
                folder.resolve("damaged"), Files.readString(FIRST_RELEASE).replace("{\"RddDropped", "\0\0"));

        assertThat(answers(log).get("jobs")).hasSize(2);
        assertThat(warnings).singleElement().asString().matches("Line \\d+ of .*damaged is damaged, and was skipped.");
    }

    @Test
    void whatIsNoLogIsRefusedWithTheReason() throws IOException {
        Map<String, String> reasons = Map.of(
                "",
                "not an event log",
                "hello",
                "not an event log",
                "{\"Event\":\"Start\"}",
                "one of Spark",
                "{\"format\":\"quickmatch-events\",\"version\":2}",
                "a later release",
                "{\"format\":\"quickmatch-events\",\"version\":1}",
                "ends before");
        for (Map.Entry<String, String> reason : reasons.entrySet()) {
            Path file = Files.writeString(folder.resolve("file"), reason.getKey());
            assertThatThrownBy(() -> page(file))
                    .isInstanceOf(UsageException.class)
                    .hasMessageContaining(reason.getValue());
        }
        assertThatThrownBy(() -> page(folder.resolve("missing"))).hasMessageContaining("Cannot read the event log");
    }

    @Test
    void aFolderThatCannotBeWrittenFailsTheContextAtOnce() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));

        assertThatThrownBy(() -> start("spark.eventLog.enabled", "true", "spark.eventLog.dir", file.toString()))
                .isInstanceOf(SparkException.class)
                .hasMessageContaining("spark.eventLog.dir");
    }
}
