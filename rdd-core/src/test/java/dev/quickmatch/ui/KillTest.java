package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpResponse;
import java.util.List;
import org.apache.spark.api.java.JavaFutureAction;
import org.junit.jupiter.api.Test;

class KillTest extends Watched {
    private JavaFutureAction<Void> longJob() {
        return numbers(1, 1).foreachAsync(n -> Thread.sleep(60_000));
    }

    @Test
    void withoutTheSettingNothingKills() throws Exception {
        start();
        JavaFutureAction<Void> job = longJob();

        assertThat(api("").has("killToken")).isFalse();
        assertThat(request("PUT", root() + "jobs/0/kill?token=").body()).contains("spark.ui.killEnabled");
        assertThat(job.isDone()).isFalse();
    }

    @Test
    void onlyAPutWithTheTokenKills() throws Exception {
        start("spark.ui.killEnabled", "true");
        JavaFutureAction<Void> job = longJob();
        while (api("jobs").isEmpty()) {
            Thread.sleep(10);
        }
        String kill = root() + "jobs/0/kill?token=" + api("").get("killToken").asText();

        // What another site's page can send without leave, and its request for leave.
        for (String method : List.of("GET", "POST", "OPTIONS")) {
            HttpResponse<String> response = request(method, kill);
            assertThat(response.statusCode()).isIn(404, 405);
            assertThat(response.headers().firstValue("Access-Control-Allow-Origin"))
                    .isEmpty();
        }
        assertThat(request("PUT", root() + "jobs/0/kill?token=guess").statusCode())
                .isEqualTo(403);
        assertThat(request("PUT", kill.replace("jobs/0", "jobs/7")).statusCode())
                .isEqualTo(404);
        assertThat(job.isDone()).isFalse();

        assertThat(request("PUT", kill).statusCode()).isEqualTo(202);
        assertThatThrownBy(job::get).hasMessageContaining("from the web UI");
    }
}
