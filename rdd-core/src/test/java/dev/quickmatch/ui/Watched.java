package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** The base of tests that run jobs, and read the application's own web server. */
abstract class Watched {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    JavaSparkContext sc;

    @TempDir
    Path folder;

    void start(String... keysAndValues) {
        SparkConf conf =
                new SparkConf().setMaster("local[2]").setAppName("watched").set("spark.ui.port", "0");
        for (int i = 0; i < keysAndValues.length; i += 2) {
            conf.set(keysAndValues[i], keysAndValues[i + 1]);
        }
        sc = new JavaSparkContext(conf);
    }

    @AfterEach
    void stop() {
        if (sc != null) {
            sc.stop();
        }
    }

    JavaRDD<Integer> numbers(int count, int partitions) {
        return sc.parallelize(IntStream.range(0, count).boxed().toList(), partitions);
    }

    HttpResponse<String> request(String method, String path) throws Exception {
        return CLIENT.send(
                HttpRequest.newBuilder(URI.create(sc.sc().uiWebUrl().get() + path))
                        .method(method, HttpRequest.BodyPublishers.noBody())
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    String root() {
        return "/api/v1/applications/" + sc.sc().applicationId() + "/";
    }

    JsonNode api(String route) throws Exception {
        HttpResponse<String> response = request("GET", root() + route);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return JSON.readTree(response.body());
    }
}
