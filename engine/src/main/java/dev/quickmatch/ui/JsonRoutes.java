package dev.quickmatch.ui;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.history.History;
import dev.quickmatch.history.ReplayedLog;
import dev.quickmatch.history.StageRecord;
import dev.quickmatch.history.TaskRecord;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers the paths under {@code /api/v1/applications}. A query that makes no sense throws {@link UsageException}. {@code extras} are more fields of the application. */
record JsonRoutes(JsonViews views, ObjectNode extras) {
    static final String ROOT = "api/v1/applications";

    private static final int DEFAULT_PAGE = 20;

    /** For an application that is known from its log. */
    static JsonRoutes of(ReplayedLog log) {
        ObjectNode extras = JsonNodeFactory.instance.objectNode();
        log.warnings().forEach(extras.putArray("notices")::add);
        return new JsonRoutes(new JsonViews(log.history(), log.history().latestMillis(), false), extras);
    }

    /** {@code path} is what follows the root, in segments. Empty if there is no such thing. */
    Optional<? extends JsonNode> answer(List<String> path, Map<String, String> query) {
        if (path.isEmpty()) {
            return Optional.of(JsonViews.array(Stream.of(application()), same -> same));
        } else if (!path.get(0).equals(views.history().application.id())) {
            return Optional.empty();
        }
        History history = views.history();
        String pattern = path.stream()
                .skip(1)
                .map(segment -> segment.matches("\\d{1,9}") ? "N" : segment.equals("N") ? "?" : segment)
                .collect(Collectors.joining("/"));
        return switch (pattern) {
            case "" -> Optional.of(application());
            case "jobs" ->
                Optional.of(latestFirst(history.jobs.values().stream().map(views::job), query));
            case "jobs/N" ->
                Optional.ofNullable(history.jobs.get(Integer.valueOf(path.get(2))))
                        .map(views::job);
            case "stages" ->
                Optional.of(latestFirst(history.stages.values().stream().map(views::stage), query));
            case "stages/N" -> stage(path).map(stage -> JsonViews.array(Stream.of(stage), views::stage));
            case "stages/N/N" -> stage(path).map(views::stage);
            case "stages/N/N/taskList" -> stage(path).map(stage -> taskList(stage, query));
            case "stages/N/N/taskRows" -> stage(path).map(stage -> views.taskRows(stage, number(query, "since", 0)));
            case "executors" -> Optional.of(views.executors(false));
            case "allexecutors" -> Optional.of(views.executors(true));
            case "storage/rdd" -> Optional.of(JsonViews.array(history.storage.rdds().stream(), JsonViews::rdd));
            case "storage/rdd/N" ->
                history.storage.rdds().stream()
                        .filter(rdd -> rdd.step().rdd() == Integer.parseInt(path.get(3)))
                        .findAny()
                        .map(JsonViews::rdd);
            case "environment" -> Optional.of(views.environment());
            case "findings" -> Optional.of(views.findings());
            default -> Optional.empty();
        };
    }

    private ObjectNode application() {
        return views.application().setAll(extras);
    }

    /** All runs of a stage count as its attempt 0. */
    private Optional<StageRecord> stage(List<String> path) {
        return Optional.ofNullable(views.history().stages.get(Integer.valueOf(path.get(2))))
                .filter(stage -> path.size() < 4 || path.get(3).equals("0"));
    }

    private static ArrayNode latestFirst(Stream<ObjectNode> all, Map<String, String> query) {
        String status = query.get("status");
        List<ObjectNode> wanted = new ArrayList<>(all.filter(
                        view -> status == null || view.path("status").asText().equalsIgnoreCase(status))
                .toList());
        Collections.reverse(wanted);
        return JsonViews.array(wanted.stream(), same -> same);
    }

    private ArrayNode taskList(StageRecord stage, Map<String, String> query) {
        Comparator<TaskRecord> byTime = Comparator.comparingLong(task -> task.millis(views.nowMillis()));
        Comparator<TaskRecord> order =
                switch (query.getOrDefault("sortBy", "id").toLowerCase(Locale.ROOT)) {
                    case "id" -> Comparator.comparingLong(task -> task.start().id());
                    case "runtime" -> byTime;
                    case "-runtime" -> byTime.reversed();
                    default -> throw new UsageException("sortBy must be id, runtime or -runtime.");
                };
        String status = query.get("status");
        return JsonViews.array(
                views.history()
                        .tasks(stage)
                        .filter(task -> status == null || task.status().equalsIgnoreCase(status))
                        .sorted(order)
                        .skip(number(query, "offset", 0))
                        .limit(number(query, "length", DEFAULT_PAGE)),
                views::task);
    }

    private static int number(Map<String, String> query, String name, int fallback) {
        String text = query.getOrDefault(name, Integer.toString(fallback));
        if (!text.matches("\\d{1,9}")) {
            throw new UsageException(name + " must be a whole number of up to nine digits.");
        }
        return Integer.parseInt(text);
    }
}
