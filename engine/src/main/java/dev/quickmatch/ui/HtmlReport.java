package dev.quickmatch.ui;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quickmatch.base.Failures;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.history.History;
import dev.quickmatch.history.ReplayedLog;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** An event log as one HTML file: the web UI's page, with the answers to all of its questions. */
public final class HtmlReport {
    /** More than a live driver keeps, and about what a browser opens in a few seconds. */
    private static final History.Limits LIMITS = new History.Limits(10_000, 10_000, 300_000);

    private HtmlReport() {}

    /** The log may be on any file system. Throws {@link UsageException} if it cannot be read. */
    public static String of(String log, Settings settings, Consumer<String> warnings) {
        Path path = new Path(log);
        try (FileSystems fileSystems = new FileSystems();
                InputStream in = fileSystems
                        .unchecked(path, HadoopSettings.of(HadoopSettings.load(settings)))
                        .open(path)) {
            ReplayedLog replayed = ReplayedLog.read(in, log, LIMITS);
            replayed.warnings().forEach(warnings);
            return HtmlPage.with(answers(replayed).toString());
        } catch (IOException e) {
            throw new UsageException("Cannot read the event log " + log + ": " + Failures.firstLine(e), e);
        }
    }

    private static ObjectNode answers(ReplayedLog log) {
        History history = log.history();
        JsonRoutes routes = JsonRoutes.of(log);
        ObjectNode answers = JsonNodeFactory.instance.objectNode();
        Stream.concat(
                        Stream.of("", "jobs", "stages", "allexecutors", "storage/rdd", "environment", "findings"),
                        history.stages.keySet().stream().map(id -> "stages/" + id + "/0/taskRows"))
                .forEach(route -> answers.set(
                        route,
                        routes.answer(
                                        Stream.concat(
                                                        Stream.of(history.application.id()),
                                                        Stream.of(route.split("/", -1)))
                                                .toList(),
                                        Map.of())
                                .orElseThrow()));
        return answers;
    }
}
