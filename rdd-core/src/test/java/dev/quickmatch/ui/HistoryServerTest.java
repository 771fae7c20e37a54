package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryServerTest {
    private static final String ID = "application_1_0001";

    @TempDir
    Path folder;

    private HistoryServer server;

    @AfterEach
    void stop() {
        if (server != null) {
            server.close();
        }
    }

    /** The log of the first release, under another id and with more settings. */
    private Path log(String name, String id, String settings) throws IOException {
        try (InputStream in = getClass().getResourceAsStream("events-v1.jsonl")) {
            return Files.writeString(
                    folder.resolve(name + ".jsonl"),
                    new String(in.readAllBytes(), UTF_8)
                            .replace(ID, id)
                            .replace("\"settings\":{", "\"settings\":{" + settings.replace('\'', '"')));
        }
    }

    private void start(String... keysAndValues) {
        Map<String, String> settings = new HashMap<>(Map.of(
                "spark.history.ui.port",
                "0",
                "spark.history.fs.update.interval",
                "50ms",
                "spark.history.fs.logDirectory",
                folder.toUri().toString()));
        for (int i = 0; i < keysAndValues.length; i += 2) {
            settings.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        server = new HistoryServer(new Settings(settings));
    }

    private HttpResponse<String> get(String path, String user) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(server.url() + path))
                                .header("X-Forwarded-User", user)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }

    private JsonNode json(String path) throws Exception {
        return Watched.JSON.readTree(get(path, "nobody").body());
    }

    @Test
    void aReleasedLogIsServedAndDamagedOnesAreNamed() throws Exception {
        Path whole = log("whole", ID, "");
        List<String> lines = new ArrayList<>(Files.readAllLines(log("scratched", "scratched", "")));
        lines.add(2, "{\"JobSt");
        Files.write(folder.resolve("scratched.jsonl"), lines.subList(0, lines.size() - 1));
        Files.writeString(folder.resolve("noise.jsonl"), "\0\0");
        Files.writeString(folder.resolve("headless.jsonl"), lines.get(0) + "\n{\"ApplicationStarted\":{}}\n");
        Files.writeString(
                folder.resolve("later.jsonl"), Files.readString(whole).replace("\"version\":1", "\"version\":99"));
        start();

        assertThat(json("api/v1/applications").findValuesAsText("id")).containsExactlyInAnyOrder(ID, "scratched");
        assertThat(json("api/v1/applications?status=completed").findValuesAsText("id"))
                .containsExactly(ID);
        assertThat(json("api/v1/notices").toString())
                .contains("noise.jsonl is not", "headless.jsonl is damaged", "later.jsonl has format version 99");
        assertThat(json("api/v1/applications/" + ID + "/jobs"))
                .isNotEmpty()
                .isEqualTo(json("history/" + ID + "/api/v1/applications/" + ID + "/jobs"));
        assertThat(json("api/v1/applications/scratched").get("notices").toString())
                .contains("Line 3 of scratched.jsonl");
        assertThat(get("history/absent/", "nobody").body()).contains("spark.eventLog.enabled");
    }

    @Test
    void aLogThatComesLaterIsFoundAndEarlierAttemptsStay() throws Exception {
        log("first", ID, "");
        start("spark.history.retainedApplications", "1");
        Path second = log("second", ID, "");
        Files.writeString(
                second,
                Files.readString(second)
                        .replace("1767225600000", "1767225600001")
                        .replace("\"report\"", "\"again\""));
        while (json("api/v1/applications").size() < 2) {
            Thread.sleep(10);
        }

        for (int round = 0; round < 2; round++) {
            assertThat(json("history/" + ID + "/api/v1/applications")
                            .get(0)
                            .get("name")
                            .asText())
                    .isEqualTo("again");
            assertThat(json("history/" + ID + "~1/api/v1/applications")
                            .get(0)
                            .get("name")
                            .asText())
                    .isEqualTo("report");
        }
    }

    @ParameterizedTest
    @CsvSource({"analyst, true, 200", "guest, true, 200", "admin, true, 200", "other, true, 403", "analyst, false, 403"
    })
    void aViewListHoldsAndOnlyAProxyCanNameTheUser(String user, boolean hasProxy, int status) throws Exception {
        log("closed", "closed", "'spark.acls.enable':'true','spark.ui.view.acls':'guest',");
        log("open", "open", "");
        start("spark.history.ui.admin.acls", "admin", "quickmatch.history.proxyHosts", hasProxy ? "127.0.0.1" : "");

        for (String path : List.of("history/closed/", "api/v1/applications/closed/environment")) {
            assertThat(get(path, user).statusCode()).isEqualTo(status);
        }
        assertThat(get("api/v1/applications", user).body().contains("closed")).isEqualTo(status == 200);
        assertThat(get("history/open/api/v1/applications/closed", user).statusCode())
                .isEqualTo(404);
        assertThat(get("history/open/", user).statusCode()).isEqualTo(200);
    }

    @Test
    void whatKeepsItFromStartingIsNamed() {
        assertThatThrownBy(() -> start("spark.history.fs.logDirectory", folder.toUri() + "absent"))
                .hasMessageContainingAll("absent", "spark.history.fs.logDirectory");
        assertThatThrownBy(() -> start("spark.ssl.enabled", "true")).hasMessageContaining("neither HTTPS");
    }
}
