package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
        try (WebServer server = new WebServer(
                "127.0.0.1",
                settings,
                AccessControl.through(proxy, "analyst", settings),
                (path, query) -> Optional.empty(),
                () -> "")) {
            return HttpClient.newHttpClient()
                    .send(
                            HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port()))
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
}
