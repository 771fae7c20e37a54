package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMApp;
import org.apache.hadoop.yarn.server.resourcemanager.rmapp.RMAppState;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** A real browser walks the pages of live applications, of a report and of the history server. */
@UsesCluster
class WebUiIT {
    private static final String NAME = "<script>document.title = 'hacked'</script>";

    private static final String BROKEN_WORDS = """
            const texts = document.createTreeWalker(document.querySelector('table'), NodeFilter.SHOW_TEXT);
            const broken = [];
            for (let text; text = texts.nextNode();) {
              for (const word of text.data.matchAll(/[\\w.]+/g)) {
                const range = new Range();
                range.setStart(text, word.index);
                range.setEnd(text, word.index + word[0].length);
                if (range.getClientRects().length > 1) broken.push(word[0]);
              }
            }
            return broken;""";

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
        browser.awaitText("main", "Stage 1:", "Shuffle read", "Median", "Records in8,000");
        browser.awaitText(".finding", "in job 0, stage 1", "The largest key holds about ");
        assertThat(browser.run("return document.querySelectorAll('.finding').length"))
                .isEqualTo(1L);
        browser.awaitText("svg", "a parent");
        browser.click("th button", "Shuffle read");
        browser.awaitText(".card:has(th button) tbody tr:first-child", "MiB");
        assertThat(
                        browser.run(
                                "const c = document.querySelector('canvas'); return new Set(c.getContext('2d').getImageData(0, 0, c.width, c.height).data).size"))
                .as("shades on the timeline")
                .isNotEqualTo(1L);

        browser.click("nav a", "Stages");
        browser.awaitText("h1", "Stages");
        browser.awaitText("thead", "Stage \u2193Job");
        browser.resize(1100);
        assertThat(browser.run(BROKEN_WORDS)).isEqualTo(List.of());
        browser.resize(1280);
        browser.click("td a", "count at");
        browser.awaitText(".pager", "1 to 50 of " + tasks);
        browser.click(".pager button", "Next");
        browser.awaitText(".pager", "51 to 100 of " + tasks);
        browser.click("th button", "Partition");
        browser.type("input[type=number]", Keys.chord(Keys.CONTROL, "a"), "3", Keys.ENTER);
        browser.awaitText(".pager", "101 to 150 of " + tasks);
        browser.reload();
        browser.awaitText(
                "main", "101 to 150 of " + tasks, "Partition \u2193", "Tasks' durations", "Totals count every task");
        browser.type("input[type=search]", "177 success");
        browser.awaitText(".pager", "1 to 1 of 1");
        browser.run("location.hash = '#/jobs/abc'");
        browser.awaitText("h1", "No such job");

        browser.click("nav a", "Storage");
        browser.awaitText("main", NAME, "Memory Deserialized", "4 / 4", "Held by", "Executor ");
        browser.click("nav a", "Settings");
        browser.awaitText("main", "spark.hadoop.store.password", "(hidden)");
        browser.click("nav a", "Executors");
        browser.awaitText("main", "Alive", "Shuffle write");

        assertThat(browser.run("return document.scripts.length")).isEqualTo(2L);
        assertThat(browser.run("return document.title")).isEqualTo("Executors \u00b7 " + NAME + " \u00b7 Quickmatch");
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

    private Command stayBusy(String master, int port) {
        return Command.script("spark-submit", "--master", master, "--driver-memory", "512m")
                .with(
                        "--driver-java-options",
                        TestCluster.QUICK_START,
                        "--conf",
                        "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with(
                        "--conf",
                        "spark.ui.killEnabled=true",
                        "--conf",
                        "spark.ui.port=" + port,
                        "--conf",
                        "spark.local.dir=" + folder)
                .with("--conf", "spark.eventLog.enabled=true", "--conf", "spark.eventLog.dir=" + folder)
                .with("--class", "jobs.StayBusy", Checkout.JOBS_JAR, folder);
    }

    private static void signal(Command.Running program, String name) {
        assertThat(Command.of(
                                Path.of("/bin/sh"),
                                "-c",
                                "kill -" + name + " " + program.process().pid())
                        .run()
                        .exitCode())
                .isZero();
    }

    @Test
    void aPageTellsTheTruthAboutLossesSilenceAndANewRunAndTheHistoryServerKeepsIt() throws Exception {
        int port;
        try (Command.Running program = stayBusy("local-cluster[1,2,256]", 0).start()) {
            String url = urlOf(program);
            port = URI.create(url).getPort();
            browser.open(url + "/#/jobs/0");
            browser.awaitText(".finding", "Executor 0 was lost", "exited with code 7", "5 tasks ran again");
            browser.open(url + "/#/stages/0");
            browser.awaitText("tbody", "2: run again");

            browser.open(url + "/#/stages/2");
            browser.awaitText("main", "Median");
            browser.restMouseOn("canvas");
            browser.run(
                    "document.querySelector('th button').focus(); getSelection().selectAllChildren(document.querySelector('dt'))");
            String before = browser.text(".facts");
            Await.until("progress goes on", () -> !browser.text(".facts").equals(before));
            assertThat(
                            browser.run(
                                    "return [document.activeElement.nodeName, String(getSelection()), document.querySelector('canvas:hover') !== null]"))
                    .isEqualTo(List.of("BUTTON", "Job", true));

            signal(program, "STOP");
            try {
                browser.awaitText("header", "Waiting", " s ago");
                browser.awaitText("aside", "does not answer", "bin/event-report " + folder);
                browser.click("nav a", "Storage");
                assertThat(browser.text("h1")).startsWith("Stage 2");
            } finally {
                signal(program, "CONT");
            }
            browser.awaitText("h1", "Storage");

            browser.open(url + "/#/jobs/1");
            browser.awaitText("h1", "Kill this job");
            browser.type("button.kill", Keys.ENTER);
            browser.confirm();
            browser.awaitText("main", "Failed", "from the web UI");
            browser.open(url + "/#/stages/0");
            browser.awaitText("tbody", "2: run again");
            Files.createFile(folder.resolve("exit"));
            assertThat(program.await().stdout()).contains("from the web UI");
        }
        browser.awaitText("header", "Unreachable");
        browser.click("nav a", "Settings");
        browser.awaitText("aside", "That page cannot be loaded");
        browser.run("history.back()");
        browser.awaitText("tbody", "2: run again");

        try (Command.Running program = stayBusy("local[2]", port).start()) {
            urlOf(program);
            browser.awaitText("header", "Live");
            assertThat(browser.text("main")).contains("4 / 4").doesNotContain("run again");
        }

        Files.writeString(folder.resolve("damaged.jsonl"), "?");
        try (HistoryDaemon server = new HistoryDaemon(folder, start -> start.with(folder))) {
            browser.open(server.url);
            browser.errors();
            browser.awaitText("aside", "damaged.jsonl is not an event log");
            browser.click("tbody tr:last-child a", "StayBusy");
            browser.awaitText("header", "Ended", "as of");
            browser.click("td a", "foreach at");
            browser.awaitText(".finding", "Executor 0 was lost", "5 tasks ran again");
            browser.click("a.brand", "Quickmatch");
            browser.awaitText("h1", "Applications");
            assertThat(browser.errors()).isEmpty();
        }
    }

    @Test
    @Tag("slow")
    void yarnsLinkKillsAJobAndThenLeadsToTheHistory(TestCluster cluster) throws Exception {
        String name = cluster.unique("history");
        String logs = "hdfs:///" + name;
        cluster.hdfs().mkdirs(new org.apache.hadoop.fs.Path(logs));
        try (HistoryDaemon server = new HistoryDaemon(
                        folder, start -> cluster.against(start).with(logs));
                Command.Running program = cluster.submit(
                                "yarn-client",
                                name,
                                "StayBusy",
                                "--conf",
                                "spark.eventLog.enabled=true",
                                "--conf",
                                "spark.eventLog.dir=" + logs,
                                "--conf",
                                "spark.ui.port=0",
                                "--conf",
                                "spark.ui.killEnabled=true",
                                "--conf",
                                "spark.yarn.historyServer.address="
                                        + URI.create(server.url).getAuthority())
                        .with(folder)
                        .start()) {
            String link = urlOf(program);
            RMApp application = cluster.application(name);
            Await.until(
                    "YARN knows the UI",
                    () -> application.getOriginalTrackingUrl().startsWith("http://"));
            browser.open(link + "#/jobs/1");
            browser.awaitText("h1", "Kill this job");
            browser.type("button.kill", Keys.ENTER);
            browser.confirm();
            browser.awaitText("main", "from the web UI");
            browser.open("about:blank");
            Files.createFile(folder.resolve("exit"));
            assertThat(program.await().exitCode()).isZero();
            Await.until("the application has finished", () -> application.getState() == RMAppState.FINISHED);

            browser.open(link);

            browser.awaitText("header", name, "Ended");
            assertThat((String) browser.run("return location.href")).startsWith(server.url + "history/application_");
            browser.awaitText("tbody", "foreachPartition at StayBusy");
        }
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
