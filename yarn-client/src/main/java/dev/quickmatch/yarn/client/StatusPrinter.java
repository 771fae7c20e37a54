package dev.quickmatch.yarn.client;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;

/**
 * Tells the user what is new in each report of an application. A state is told once for each attempt, although a
 * restarted ResourceManager goes through the states again.
 */
final class StatusPrinter {
    static final Duration PATIENCE = Duration.ofSeconds(10);
    static final Duration BETWEEN_PROGRESS = Duration.ofSeconds(10);

    private final ApplicationId id;
    private final StateExplainer explainer;
    private final Consumer<String> console;
    private final Set<YarnApplicationState> told = new HashSet<>();
    private int attempt = 1;
    private boolean toldUrl;
    private boolean explainedWait;
    private int toldPercent;
    private long toldMillis;

    StatusPrinter(ApplicationId id, StateExplainer explainer, Consumer<String> console) {
        this.id = id;
        this.explainer = explainer;
        this.console = console;
    }

    synchronized void print(ApplicationReport report, long nowMillis) {
        while (attempt < ApplicationReports.attempt(report)) {
            console.accept(id + " has lost its ApplicationMaster, and YARN starts attempt " + (attempt + 1) + "."
                    + explainer.whyLost(id, attempt));
            attempt++;
            told.clear();
            explainedWait = false;
        }
        YarnApplicationState state = report.getYarnApplicationState();
        if (ApplicationReports.hasEnded(report)) {
            tellOnce(state, "ended: " + ApplicationReports.outcome(report).status(), nowMillis);
            return;
        }
        if (state == YarnApplicationState.RUNNING) {
            tellOnce(state, "is RUNNING, with its ApplicationMaster on " + report.getHost(), nowMillis);
            tellProgress(ApplicationReports.percent(report), nowMillis);
        } else if (state == YarnApplicationState.ACCEPTED && !told.contains(YarnApplicationState.RUNNING)) {
            tellOnce(state, "is ACCEPTED in queue " + report.getQueue(), nowMillis);
            if (!explainedWait && nowMillis - toldMillis >= PATIENCE.toMillis()) {
                explainedWait = true;
                console.accept(id + " is still waiting for its ApplicationMaster" + explainer.whyWaiting(report));
            }
        }
        if (!toldUrl) {
            ApplicationReports.trackingUrl(report).ifPresent(url -> {
                toldUrl = true;
                console.accept("Tracking URL: " + url);
            });
        }
    }

    private void tellOnce(YarnApplicationState state, String news, long nowMillis) {
        if (told.add(state)) {
            toldMillis = nowMillis;
            console.accept(id + " " + news);
        }
    }

    private void tellProgress(int percent, long nowMillis) {
        if (percent != toldPercent && nowMillis - toldMillis >= BETWEEN_PROGRESS.toMillis()) {
            toldPercent = percent;
            toldMillis = nowMillis;
            console.accept(id + " is at " + percent + "%");
        }
    }
}
