package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real browser walks the pages of {@code jobs.ShowEverything}. */
@UsesCluster
class WebUiIT {
    private static final String NAME = "<script>document.title = 'hacked'</script>";

    @TempDir
    Path folder;

    private Browser browser;

    @BeforeEach
    void openBrowser() throws Exception {
        browser = new Browser(folder.resolve("profile"));
    }

    @AfterEach
    void closeBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    private static String urlOf(Command.Running program) throws Exception {
        Await.until(
                "the address is printed",
                () -> program.stdout().endsWith("\n") || !program.process().isAlive());
        assertThat(program.stdout()).as(program::stderr).startsWith("http://");
        return program.stdout().strip();
    }

    private void walk(String tasks) throws Exception {
        browser.awaitText("main", "Skewed stage", "groupByKey at ShowEverything.java:", NAME, "Failed");
        browser.click("main a", NAME);
        browser.awaitText("main", "Job 1: " + NAME, "java.io.IOException: " + NAME);
        browser.awaitText("svg", "coalesce at ShowEverything.java:");
        browser.click("td a", "foreach at");
        browser.awaitText("details", "java.io.IOException: " + NAME);

        browser.click("nav a", "Jobs");
        browser.click(".finding a", "groupByKey");
        browser.awaitText("main", "Stage 1:", "Shuffle read", "Median");
        browser.click("th button", "Shuffle read");
        browser.awaitText(".card:has(th button) tbody tr:first-child", "MiB");
        assertThat(
                        browser.run(
                                "const c = document.querySelector('canvas'); return new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data).size"))
                .as("shades on the timeline")
                .isNotEqualTo(1L);

        browser.click("nav a", "Stages");
        browser.awaitText("h1", "Stages");
        browser.click("td a", "count at");
        browser.awaitText(".pager", "1 to 50 of " + tasks);
        browser.click(".pager button", "Next");
        browser.awaitText(".pager", "51 to 100 of " + tasks);

        browser.click("nav a", "Storage");
        browser.awaitText("main", NAME, "Memory Deserialized", "4 / 4");
        browser.click("nav a", "Settings");
        browser.awaitText("main", "spark.hadoop.store.password", "(hidden)");
        browser.click("nav a", "Executors");
        browser.awaitText("main", "Alive", "Shuffle write");

        assertThat(browser.run("return document.scripts.length")).isEqualTo(2L);
        assertThat(browser.run("return document.title")).isEqualTo(NAME + " \u00b7 Quickmatch");
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void aLiveApplicationUpdatesItselfAndLeavesAReportWhenItIsKilled() throws Exception {
        Path logs = folder.resolve("logs");
        try (Command.Running program = Command.script(
                        "spark-submit", "--master", "local[2]", "--name", NAME, "--driver-memory", "512m")
                .with(
                        "--conf",
                        "spark.eventLog.enabled=true",
                        "--conf",
                        "spark.eventLog.dir=" + logs,
                        "--conf",
                        "spark.local.dir=" + folder)
                .with("--driver-java-options", TestCluster.QUICK_START)
                .with("--class", "jobs.ShowEverything", Checkout.JOBS_JAR, folder, 100_000)
                .start()) {
            browser.open(urlOf(program) + "/#/stages/3");
            browser.awaitText("main", "100,000 / 100,000");
            browser.click("nav a", "Jobs");
            browser.awaitText("tbody tr:first-child", "foreach at", "Running");
            assertThat(program.stderr()).as("no progress bar in a file").doesNotContain("\r", "Stage ", "Web UI");

            Files.createFile(folder.resolve("finish"));

            browser.awaitText("tbody tr:first-child", "foreach at", "Succeeded");
            Await.until(
                    "the last job is in the log",
                    () -> Files.readString(onlyFile(logs)).endsWith(",\"id\":3}}\n"));
        }
        browser.awaitText("header", "Unreachable");
        browser.open("about:blank");
        browser.errors();

        Path report = folder.resolve("report.html");
        Command.Result result =
                Command.script("event-report", onlyFile(logs), report).run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(Files.readString(report)).doesNotContain("sesame");
        browser.open(report.toUri().toString());
        browser.awaitText("header", "Cut short");
        walk("100,000");
    }

    private static Path onlyFile(Path logs) throws IOException {
        try (Stream<Path> files = Files.list(logs)) {
            return files.findAny().orElseThrow();
        }
    }

    @Test
    @Tag("slow")
    void onYarnItIsTheTrackingUrlForTheUsersOnItsList(TestCluster cluster) throws Exception {
        try (Command.Running program = cluster.submit(
                        "yarn-client",
                        NAME,
                        "ShowEverything",
                        "--conf",
                        "spark.acls.enable=true",
                        "--conf",
                        "spark.ui.view.acls=dr.who",
                        "--conf",
                        "spark.ui.port=0")
                .with(folder, 200)
                .start()) {
            String url = urlOf(program);
            RMApp application = cluster.application(NAME);
            Await.until(
                    "YARN knows the UI",
                    () -> application.getOriginalTrackingUrl().startsWith("http://"));
            assertThat(url).isEqualTo(application.getTrackingUrl());

            browser.open(url);
            walk("200");

            // The nodes' pages cannot be opened here: daemons in one JVM share Guice's filter, which a restart
            // replaces.
            assertThat((String) browser.run("return document.querySelector('td a').href"))
                    .as("an executor's log")
                    .isIn(cluster.scheduled(application).getLiveContainers().stream()
                            .map(container -> container.getLogURL() + "/stdout?start=-4096")
                            .toList());
            assertThat(get(application.getOriginalTrackingUrl(), "proxy-user=guest")
                            .body())
                    .contains("The user guest may not", "spark.ui.view.acls");
            assertThat(get(application.getOriginalTrackingUrl(), "none=").statusCode())
                    .isEqualTo(403);
            Files.createFile(folder.resolve("finish"));
            Files.createFile(folder.resolve("exit"));
            assertThat(program.await().exitCode()).isZero();
        }
    }

    private static HttpResponse<String> get(String url, String cookie) throws Exception {
        return HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url))
                                .header("Cookie", cookie)
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
    }
}
