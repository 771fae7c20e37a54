package dev.quickmatch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.cli.ParseException;

/** {@code benchmarks/run history}. */
public final class HistoryBenchmark {
    private static final int LOGS = 2_000;
    private static final int REQUESTS = 5;
    private static final String USAGE = """
            Usage: benchmarks/run history
            Starts a history server on %d copies of a small job's event log, and times its list of applications.""".formatted(LOGS);

    private HistoryBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Benchmark.runAndExit(args, USAGE, () -> {
            if (args.length > 0) {
                throw new ParseException(USAGE);
            }
            Path folder = Files.createTempDirectory(Checkout.TARGET, "history");
            Commands commands = new Commands(null);
            ProcessBuilder job = commands.quickmatch(
                    List.of("spark.eventLog.enabled=true", "spark.eventLog.dir=" + folder),
                    List.of("--master", "local[2]", "--class", TinyJob.class.getName(), Checkout.JAR));
            if (job.inheritIO().start().waitFor() != 0) {
                return List.of("The job failed.");
            }
            copyLog(folder);
            ProcessBuilder server = commands.quickmatch(List.of(), List.of());
            server.command(
                    Checkout.script("../sbin/start-history-server.sh"),
                    "--conf",
                    "spark.history.ui.port=0",
                    folder.toString());
            server.environment().put("SPARK_NO_DAEMONIZE", "true");
            return time(server);
        });
    }

    private static void copyLog(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            Path log = files.findAny().orElseThrow();
            String id = String.valueOf(log.getFileName()).replace(".jsonl", "");
            String text = Files.readString(log);
            for (int copy = 1; copy < LOGS; copy++) {
                Files.writeString(folder.resolve("copy-" + copy + ".jsonl"), text.replace(id, "copy-" + copy));
            }
        }
    }

    private static List<String> time(ProcessBuilder server) throws IOException, InterruptedException {
        long began = System.nanoTime();
        String line = String.valueOf(server.start().inputReader(UTF_8).readLine());
        if (!line.contains(" is at ")) {
            return List.of("The server did not start: " + line);
        }
        System.out.printf(Locale.ROOT, "Start and first scan: %.2f s%n", (System.nanoTime() - began) / 1e9);
        HttpClient client = HttpClient.newHttpClient();
        HttpRequest list = HttpRequest.newBuilder(URI.create(line.replaceAll(".* ", "") + "api/v1/applications"))
                .build();
        for (int request = 1; request <= REQUESTS; request++) {
            began = System.nanoTime();
            String body =
                    client.send(list, HttpResponse.BodyHandlers.ofString()).body();
            System.out.printf(Locale.ROOT, "List %d: %.3f s%n", request, (System.nanoTime() - began) / 1e9);
            if (body.split("\"attempts\"", -1).length - 1 != LOGS) {
                return List.of("The list does not have " + LOGS + " applications.");
            }
        }
        return List.of();
    }
}
