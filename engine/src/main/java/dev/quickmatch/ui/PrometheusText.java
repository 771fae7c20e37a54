package dev.quickmatch.ui;

import dev.quickmatch.history.ExecutorRecord;
import dev.quickmatch.history.History;
import dev.quickmatch.history.TaskTotals;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The live executors' totals in Prometheus's text format, under the names that Spark gives them. */
final class PrometheusText {
    static final String PATH = "metrics/executors/prometheus";

    private record Metric(String name, ToDoubleFunction<TaskTotals> value) {}

    private static final List<Metric> METRICS = List.of(
            new Metric("activeTasks", totals -> totals.running),
            new Metric("completedTasks_total", totals -> totals.succeeded),
            new Metric("failedTasks_total", totals -> totals.failed),
            new Metric("totalTasks_total", totals -> totals.running + totals.succeeded + totals.failed + totals.killed),
            new Metric("totalDuration_seconds_total", totals -> totals.runMillis / 1000.0),
            new Metric("totalGCTime_seconds_total", totals -> totals.gcMillis / 1000.0),
            new Metric("totalInputBytes_bytes_total", totals -> totals.inputBytes),
            new Metric("totalShuffleRead_bytes_total", totals -> totals.shuffleReadBytes),
            new Metric("totalShuffleWrite_bytes_total", totals -> totals.shuffleWriteBytes),
            new Metric("inputRecords_total", totals -> totals.inputRecords),
            new Metric("outputRecords_total", totals -> totals.outputRecords));

    private PrometheusText() {}

    static String of(History history) {
        String application = "application_id=" + quoted(history.application.id()) + ", application_name="
                + quoted(history.application.name());
        StringBuilder text = new StringBuilder();
        for (Metric metric : METRICS) {
            String name = "metrics_executor_" + metric.name();
            text.append("# TYPE " + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
            for (ExecutorRecord executor : history.executors.values()) {
                if (executor.removal == null) {
                    text.append(name + "{" + application + ", executor_id=" + quoted(executor.added.id()) + "} "
                            + metric.value().applyAsDouble(executor.totals) + "\n");
                }
            }
        }
        return text.toString();
    }

    private static String quoted(String label) {
        return '"' + label.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
