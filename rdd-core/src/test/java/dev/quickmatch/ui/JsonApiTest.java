package dev.quickmatch.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class JsonApiTest extends Watched {
    @Test
    void aJobIsDescribedDownToItsTasks() throws Exception {
        start();
        Path file = Files.writeString(folder.resolve("words"), "a b c\n".repeat(1000));
        sc.setJobGroup("nightly", "Count the words");
        sc.textFile(file.toString(), 2)
                .flatMap(line -> List.of(line.split(" ")).iterator())
                .mapToPair(word -> new Tuple2<>(word, 1))
                .reduceByKey(Integer::sum, 3)
                .collect();

        JsonNode job = api("jobs/0");
        assertThat(Stream.of("status", "description", "jobGroup", "numTasks", "numCompletedTasks", "stageIds")
                        .map(field -> job.get(field).toString()))
                .containsExactly("\"SUCCEEDED\"", "\"Count the words\"", "\"nightly\"", "5", "5", "[0,1]");
        assertThat(job.get("name").asText()).startsWith("collect at JsonApiTest.java:");
        JsonNode map = api("stages/0").get(0);
        JsonNode reduce = api("stages/1/0");
        assertThat(map.get("inputBytes").asLong()).isEqualTo(6000);
        assertThat(reduce.get("shuffleReadBytes").asLong())
                .isPositive()
                .isEqualTo(map.get("shuffleWriteBytes").asLong());
        assertThat(reduce.get("parentIds")).hasToString("[0]");
        assertThat(api("stages/1/0/taskList?offset=1&length=5").findValuesAsText("status"))
                .containsExactly("SUCCESS", "SUCCESS");
        assertThat(api("stages/1/0/taskRows?since=2").get("ended")).hasSize(1);
        assertThat(api("executors").get(0).get("completedTasks").asInt()).isEqualTo(5);
        assertThat(api("jobs?status=running")).isEmpty();
    }

    @Test
    void cachedDataIsListedUntilItIsUnpersisted() throws Exception {
        start();
        JavaRDD<Integer> inMemory = numbers(1000, 4).setName("hot").cache();
        JavaRDD<Integer> onDisk = numbers(1000, 2).persist(StorageLevel.DISK_ONLY());
        inMemory.first();
        onDisk.count();
        onDisk.count();

        JsonNode hot = api("storage/rdd/" + inMemory.id());
        assertThat(List.of(
                        hot.get("name").asText(),
                        hot.get("numCachedPartitions").asText(),
                        hot.get("diskUsed").asText()))
                .containsExactly("hot", "1", "0");
        assertThat(hot.get("memoryUsed").asLong()).isPositive();
        assertThat(api("storage/rdd/" + onDisk.id()).get("diskUsed").asLong()).isPositive();
        assertThat(api("stages/2/0/taskList").findValuesAsText("taskLocality")).containsOnly("PROCESS_LOCAL");

        inMemory.unpersist();
        assertThat(api("storage/rdd").findValuesAsText("id")).containsExactly(Integer.toString(onDisk.id()));
    }

    @Test
    void secretsAreHiddenInSettingsAndErrors() throws Exception {
        start("spark.hadoop.store.password", "open sesame");
        assertThatThrownBy(() -> numbers(1, 1).foreach(n -> {
                    throw new IOException("wrong: open sesame");
                }))
                .isInstanceOf(SparkException.class);

        assertThat(api("jobs/0").get("status").asText()).isEqualTo("FAILED");
        for (String route : List.of("environment", "jobs", "stages", "stages/0/0/taskList")) {
            assertThat(api(route).toString()).contains("(hidden)").doesNotContain("sesame");
        }
    }

    @Test
    void whatItKeepsIsBoundedButItsTotalsAreNot() throws Exception {
        start("spark.ui.retainedJobs", "3", "spark.ui.retainedTasks", "10");
        for (int i = 0; i < 5; i++) {
            numbers(25, 25).count();
        }

        assertThat(api("jobs").findValuesAsText("jobId")).containsExactly("4", "3", "2");
        assertThat(api("stages/3/0/taskList")).isEmpty();
        assertThat(api("stages/4/0/taskList")).hasSize(10);
        assertThat(api("stages/4/0").get("numCompleteTasks").asInt()).isEqualTo(25);
        assertThat(request("GET", root() + "jobs/0").statusCode()).isEqualTo(404);
    }

    @Test
    void itIsReadOnlyAndExplainsABadRequest() throws Exception {
        start();
        numbers(1, 1).count();

        assertThat(request("POST", root() + "jobs").statusCode()).isEqualTo(405);
        assertThat(request("GET", root() + "stages/0/0/taskList?length=many").body())
                .contains("length must be a whole number");
        for (String path :
                List.of("/nothing", "/api/v1/applications/other", root() + "jobs/N", root() + "jobs/99999999999")) {
            assertThat(request("GET", path).statusCode()).as(path).isEqualTo(404);
        }
    }

    @Test
    void itTakesTheNextFreePortOnLoopbackAndOnlyUnderThatName() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            start("spark.ui.port", Integer.toString(taken.getLocalPort()));
            int port = URI.create(sc.sc().uiWebUrl().get()).getPort();

            assertThat(port).isBetween(taken.getLocalPort() + 1, taken.getLocalPort() + 16);
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
                socket.getOutputStream().write("GET / HTTP/1.0\r\nHost: elsewhere.example\r\n\r\n".getBytes(UTF_8));
                assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                        .contains(" 403 ");
            }
        }
    }

    @Test
    void itCanBeTurnedOff() {
        start("spark.ui.enabled", "false");

        assertThat(sc.sc().uiWebUrl().isEmpty()).isTrue();
    }
}
