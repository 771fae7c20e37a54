package dev.quickmatch.ui;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.Version;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.history.ExecutorRecord;
import dev.quickmatch.history.History;
import dev.quickmatch.history.JobRecord;
import dev.quickmatch.history.StageRecord;
import dev.quickmatch.history.StorageRecords;
import dev.quickmatch.history.TaskRecord;
import dev.quickmatch.history.TaskTotals;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a {@link History} as JSON, under Spark's names where it has them. */
record JsonViews(History history, long nowMillis, boolean live) {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'GMT'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    static <T> ArrayNode array(Stream<T> items, Function<T, JsonNode> view) {
        return NODES.arrayNode().addAll(items.map(view).toList());
    }

    ObjectNode application() {
        Map<String, String> settings = history.application.settings();
        ObjectNode view =
                application(history.application, nowMillis, history.hasEnded()).put("live", live);
        if (Boolean.parseBoolean(settings.get(UiKeys.EVENT_LOG.key()))) {
            view.put("eventLogDir", settings.getOrDefault(UiKeys.EVENT_LOG_DIR.key(), UiKeys.EVENT_LOG_DIR.fallback()));
        }
        return view;
    }

    static ObjectNode application(Event.ApplicationStarted start, long nowMillis, boolean hasEnded) {
        ObjectNode application = NODES.objectNode().put("id", start.id()).put("name", start.name());
        ObjectNode attempt = application
                .putArray("attempts")
                .addObject()
                .put("sparkUser", start.user())
                .put("appSparkVersion", Version.SPARK_API)
                .put("quickmatchVersion", start.version())
                .put("completed", hasEnded)
                .put("duration", nowMillis - start.time())
                .put("startTime", time(start.time()))
                .put("startTimeEpoch", start.time())
                .put("lastUpdated", time(nowMillis))
                .put("lastUpdatedEpoch", nowMillis);
        if (hasEnded) {
            attempt.put("endTime", time(nowMillis)).put("endTimeEpoch", nowMillis);
        }
        return application;
    }

    ObjectNode job(JobRecord job) {
        Event.JobEnded end = job.end;
        ObjectNode view = NODES.objectNode()
                .put("jobId", job.start.id())
                .put("name", job.start.callSite())
                .put("submissionTime", time(job.start.time()))
                .put(
                        "status",
                        end == null ? (live ? "RUNNING" : "UNKNOWN") : end.error() == null ? "SUCCEEDED" : "FAILED");
        putIfKnown(view, "description", job.start.description());
        putIfKnown(view, "jobGroup", job.start.group());
        if (end != null) {
            view.put("completionTime", time(end.time()));
            putIfKnown(view, "failureReason", end.error());
        }
        ArrayNode losses = view.putArray("lostExecutors");
        job.losses.forEach((executor, tasks) -> losses.addObject()
                .put("executorId", executor.added.id())
                .put("host", executor.added.host())
                .put("removeTime", time(requireNonNull(executor.removal).time()))
                .put("removeReason", requireNonNull(executor.removal).reason())
                .put("numTasksRunAgain", tasks));
        view.set("stageIds", array(job.stages.stream(), stage -> NODES.numberNode(stage.shape.id())));
        return view.put("numTasks", sum(job, stage -> stage.shape.tasks()))
                .put("numActiveTasks", sum(job, stage -> stage.totals.running))
                .put("numCompletedTasks", sum(job, stage -> stage.totals.succeeded))
                .put("numCompletedIndices", sum(job, StageRecord::done))
                .put(
                        "numSkippedTasks",
                        sum(job, stage -> stage.status == StageRecord.Status.SKIPPED ? stage.shape.tasks() : 0))
                .put("numFailedTasks", sum(job, stage -> stage.totals.failed))
                .put("numKilledTasks", sum(job, stage -> stage.totals.killed))
                .put("numActiveStages", count(job, StageRecord.Status.ACTIVE))
                .put("numCompletedStages", count(job, StageRecord.Status.COMPLETE))
                .put("numSkippedStages", count(job, StageRecord.Status.SKIPPED))
                .put("numFailedStages", count(job, StageRecord.Status.FAILED));
    }

    private static long sum(JobRecord job, ToLongFunction<StageRecord> measure) {
        return job.stages.stream().mapToLong(measure).sum();
    }

    private static long count(JobRecord job, StageRecord.Status status) {
        return sum(job, stage -> stage.status == status ? 1 : 0);
    }

    ObjectNode stage(StageRecord stage) {
        TaskTotals totals = stage.totals;
        ObjectNode view = NODES.objectNode()
                .put("stageId", stage.shape.id())
                .put("attemptId", 0)
                .put("jobId", stage.job)
                .put("name", stage.shape.callSite())
                .put("status", stage.status.name())
                .put("numTasks", stage.shape.tasks())
                .put("numActiveTasks", totals.running)
                .put("numCompleteTasks", totals.succeeded)
                .put("numCompletedIndices", stage.done())
                .put("numFailedTasks", totals.failed)
                .put("numKilledTasks", totals.killed)
                .put("executorRunTime", totals.runMillis)
                .put("taskDuration", stage.taskMillis)
                .put("jvmGcTime", totals.gcMillis)
                .put("inputBytes", totals.inputBytes)
                .put("inputRecords", totals.inputRecords)
                .put("outputRecords", totals.outputRecords)
                .put("outputBytes", totals.outputBytes)
                .put("shuffleReadRecords", totals.shuffleReadRecords)
                .put("shuffleWriteRecords", totals.shuffleWriteRecords)
                .put("shuffleReadBytes", totals.shuffleReadBytes)
                .put("shuffleWriteBytes", totals.shuffleWriteBytes)
                .put("diskBytesSpilled", totals.spillBytes)
                .put("resultSize", totals.resultBytes)
                .put("omittedSteps", stage.shape.omittedSteps());
        putIfKnown(view, "submissionTime", stage.startMillis == 0 ? null : time(stage.startMillis));
        putIfKnown(view, "completionTime", stage.endMillis == 0 ? null : time(stage.endMillis));
        putIfKnown(view, "failureReason", stage.status == StageRecord.Status.FAILED ? stage.error : null);
        view.set("parentIds", array(stage.shape.parents().stream(), NODES::numberNode));
        view.set("rddIds", array(stage.shape.steps().stream(), step -> NODES.numberNode(step.rdd())));
        view.set(
                "steps",
                array(
                        stage.shape.steps().stream(),
                        step -> NODES.objectNode()
                                .put("rddId", step.rdd())
                                .put("callSite", step.callSite())
                                .put("name", step.name())
                                .put("storageLevel", step.level())));
        return view;
    }

    ObjectNode task(TaskRecord task) {
        Event.TaskStarted start = task.start();
        TaskMetrics metrics = task.metrics();
        ExecutorRecord executor = history.executors.get(start.executor());
        ObjectNode view = NODES.objectNode()
                .put("taskId", start.id())
                .put("index", start.partition())
                .put("partitionId", start.partition())
                .put("attempt", start.attempt())
                .put("launchTime", time(start.time()))
                .put("duration", task.millis(nowMillis))
                .put("executorId", start.executor())
                .put("host", executor == null ? "" : executor.added.host())
                .put("status", task.status())
                .put("taskLocality", metrics.locality().name());
        putIfKnown(view, "errorMessage", task.error());
        ObjectNode measured = view.putObject("taskMetrics")
                .put("executorRunTime", metrics.runMillis())
                .put("jvmGcTime", metrics.gcMillis())
                .put("resultSize", metrics.resultBytes())
                .put("diskBytesSpilled", metrics.spillBytes());
        measured.putObject("inputMetrics")
                .put("bytesRead", metrics.inputBytes())
                .put("recordsRead", metrics.inputRecords());
        measured.putObject("outputMetrics")
                .put("bytesWritten", metrics.outputBytes())
                .put("recordsWritten", metrics.outputRecords());
        measured.putObject("shuffleReadMetrics")
                .put("totalBytesRead", metrics.shuffleReadBytes())
                .put("recordsRead", metrics.shuffleReadRecords());
        measured.putObject("shuffleWriteMetrics")
                .put("bytesWritten", metrics.shuffleWriteBytes())
                .put("recordsWritten", metrics.shuffleWriteRecords());
        return view;
    }

    /** Short rows, so that a page can hold a whole stage, and ask only for the tasks that have ended since. */
    ObjectNode taskRows(StageRecord stage, int since) {
        ObjectNode view = NODES.objectNode();
        Stream.of(
                        "taskId",
                        "index",
                        "attempt",
                        "executorId",
                        "status",
                        "taskLocality",
                        "launchTime",
                        "duration",
                        "jvmGcTime",
                        "inputBytes",
                        "shuffleReadBytes",
                        "shuffleWriteBytes",
                        "diskBytesSpilled",
                        "errorMessage",
                        "executorRunTime",
                        "inputRecords",
                        "shuffleReadRecords",
                        "shuffleWriteRecords",
                        "outputRecords",
                        "outputBytes")
                .forEach(view.putArray("columns")::add);
        view.set("ended", array(stage.ended.stream().skip(since), this::row));
        view.set("running", array(history.running(stage), this::row));
        return view;
    }

    private ArrayNode row(TaskRecord task) {
        Event.TaskStarted start = task.start();
        TaskMetrics metrics = task.metrics();
        return NODES.arrayNode(20)
                .add(start.id())
                .add(start.partition())
                .add(start.attempt())
                .add(start.executor())
                .add(task.status())
                .add(metrics.locality().name())
                .add(start.time())
                .add(task.millis(nowMillis))
                .add(metrics.gcMillis())
                .add(metrics.inputBytes())
                .add(metrics.shuffleReadBytes())
                .add(metrics.shuffleWriteBytes())
                .add(metrics.spillBytes())
                .add(task.error())
                .add(metrics.runMillis())
                .add(metrics.inputRecords())
                .add(metrics.shuffleReadRecords())
                .add(metrics.shuffleWriteRecords())
                .add(metrics.outputRecords())
                .add(metrics.outputBytes());
    }

    ArrayNode executors(boolean removedToo) {
        Map<String, List<Event.BlockChanged>> blocks = history.storage.rdds().stream()
                .flatMap(rdd -> rdd.blocks().stream())
                .collect(Collectors.groupingBy(Event.BlockChanged::executor));
        return array(
                history.executors.values().stream().filter(executor -> removedToo || executor.removal == null),
                executor -> executor(executor, blocks.getOrDefault(executor.added.id(), List.of())));
    }

    private static ObjectNode executor(ExecutorRecord executor, List<Event.BlockChanged> blocks) {
        Event.ExecutorAdded added = executor.added;
        TaskTotals totals = executor.totals;
        ObjectNode view = sized(blocks)
                .put("id", added.id())
                .put("hostPort", added.host() + (added.port() == 0 ? "" : ":" + added.port()))
                .put("isActive", executor.removal == null)
                .put("addTime", time(added.time()))
                .put("rddBlocks", blocks.size())
                .put("maxTasks", added.slots())
                .put("maxMemory", added.memoryBytes())
                .put("activeTasks", totals.running)
                .put("completedTasks", totals.succeeded)
                .put("failedTasks", totals.failed)
                .put("totalTasks", totals.running + totals.succeeded + totals.failed + totals.killed)
                .put("totalDuration", totals.runMillis)
                .put("totalGCTime", totals.gcMillis)
                .put("totalInputBytes", totals.inputBytes)
                .put("totalShuffleRead", totals.shuffleReadBytes)
                .put("totalShuffleWrite", totals.shuffleWriteBytes);
        if (executor.removal != null) {
            view.put("removeTime", time(executor.removal.time())).put("removeReason", executor.removal.reason());
        }
        ObjectNode logs = view.putObject("executorLogs");
        if (added.logUrl() != null) {
            logs.put("stdout", added.logUrl() + "/stdout?start=-4096")
                    .put("stderr", added.logUrl() + "/stderr?start=-4096");
        }
        return view;
    }

    static ObjectNode rdd(StorageRecords.Rdd rdd) {
        Event.Step step = rdd.step();
        ObjectNode view = sized(rdd.blocks())
                .put("id", step.rdd())
                .put("name", Objects.requireNonNullElse(step.name(), step.callSite()))
                .put("callSite", step.callSite())
                .put("storageLevel", step.level())
                .put("numPartitions", step.partitions())
                .put(
                        "numCachedPartitions",
                        rdd.blocks().stream()
                                .mapToInt(Event.BlockChanged::partition)
                                .distinct()
                                .count());
        Map<String, List<Event.BlockChanged>> byExecutor = rdd.blocks().stream()
                .collect(Collectors.groupingBy(Event.BlockChanged::executor, TreeMap::new, Collectors.toList()));
        view.set(
                "dataDistribution",
                array(
                        byExecutor.entrySet().stream(),
                        held -> sized(held.getValue()).put("executorId", held.getKey())));
        return view;
    }

    private static ObjectNode sized(Collection<Event.BlockChanged> blocks) {
        return NODES.objectNode()
                .put(
                        "memoryUsed",
                        blocks.stream()
                                .mapToLong(Event.BlockChanged::memoryBytes)
                                .sum())
                .put(
                        "diskUsed",
                        blocks.stream().mapToLong(Event.BlockChanged::diskBytes).sum());
    }

    ObjectNode environment() {
        ObjectNode view = NODES.objectNode();
        view.putObject("runtime").put("javaVersion", history.application.javaVersion());
        view.set(
                "sparkProperties",
                array(
                        new TreeMap<>(history.application.settings()).entrySet().stream(),
                        setting -> NODES.arrayNode().add(setting.getKey()).add(setting.getValue())));
        return view;
    }

    ArrayNode findings() {
        return array(
                history.findings(nowMillis).stream(),
                finding -> NODES.objectNode()
                        .put("kind", finding.kind().name())
                        .put("callSite", finding.callSite())
                        .put("jobId", finding.jobId())
                        .put("stageId", finding.stageId())
                        .put("problem", finding.problem())
                        .put("remedy", finding.remedy()));
    }

    private static void putIfKnown(ObjectNode view, String name, @Nullable String value) {
        if (value != null) {
            view.put(name, value);
        }
    }

    private static String time(long millis) {
        return TIME.format(Instant.ofEpochMilli(millis));
    }
}
