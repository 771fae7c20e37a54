package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.events.Event;
import dev.quickmatch.history.History;
import dev.quickmatch.history.LiveHistory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessControlTest {
    /** The proxy's host is only compared, and never contacted. */
    private static HttpResponse<String> ask(String proxyHost, String user, Map<String, String> values)
            throws Exception {
        Settings settings = new Settings(values).with(UiKeys.PORT, "0");
        UiProxy proxy =
                new UiProxy("127.0.0.1", "127.0.0.1", List.of(proxyHost), "http://proxy.example/proxy/id/", url -> {});
        LiveHistory history = new LiveHistory();
        history.start(
                new Event.ApplicationStarted(0, "id", "name", "analyst", "1", "17", Map.of()),
                History.Limits.of(settings),
                null);
        LiveSite site = new LiveSite(history, new AccessControl(proxy, "analyst", settings), job -> {});
        try (WebServer server = new WebServer("127.0.0.1", UiKeys.PORT, 0, settings, site)) {
            return HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(
                                            URI.create("http://127.0.0.1:" + server.port() + "/api/v1/applications"))
                                    .header("Cookie", "other=1; proxy-user=" + user)
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
        }
    }

    @Test
    void whoeverIsNotTheProxyIsSentThere() throws Exception {
        HttpResponse<String> response = ask("203.0.113.7", "analyst", Map.of());

        assertThat(response.statusCode()).isEqualTo(403);
        assertThat(response.body()).contains("http://proxy.example/proxy/id/");
    }

    @ParameterizedTest
    @CsvSource({"analyst, 200", "guest, 200", "admin, 200", "other, 403", "'', 403"})
    void theOwnerAndThoseOnTheListsAreAdmitted(String user, int status) throws Exception {
        Map<String, String> settings =
                Map.of("spark.acls.enable", "true", "spark.ui.view.acls", "guest", "spark.admin.acls", "admin");

        assertThat(ask("127.0.0.1", user, settings).statusCode()).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({"analyst, true", "operator, true", "admin, true", "guest, false"})
    void onlyThoseWhoMayModifyGetTheTokenThatKills(String user, boolean gets) throws Exception {
        Map<String, String> settings = Map.of(
                "spark.acls.enable",
                "true",
                "spark.ui.killEnabled",
                "true",
                "spark.ui.view.acls",
                "guest,operator",
                "spark.modify.acls",
                "operator",
                "spark.admin.acls",
                "admin");

        HttpResponse<String> response = ask("127.0.0.1", user, settings);

        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.body().contains("killToken")).isEqualTo(gets);
    }
}
