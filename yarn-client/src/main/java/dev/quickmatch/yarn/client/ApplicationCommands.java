package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.exceptions.ApplicationNotFoundException;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code --status} and {@code --kill}. Each returns what to print, or throws {@link UsageException}. */
public final class ApplicationCommands {
    private static final Logger LOG = LoggerFactory.getLogger(ApplicationCommands.class);

    private ApplicationCommands() {}

    public static String status(Settings settings, String application) throws IOException {
        ApplicationId id = parse(application);
        Cluster cluster = Cluster.find(settings, System.getenv());
        try (YarnClient yarn = cluster.newClient()) {
            return describe(find(cluster, settings, yarn, id));
        }
    }

    public static String kill(Settings settings, String application) throws IOException {
        ApplicationId id = parse(application);
        Cluster cluster = Cluster.find(settings, System.getenv());
        try (YarnClient yarn = cluster.newClient()) {
            ApplicationReport report = find(cluster, settings, yarn, id);
            if (ApplicationReports.hasEnded(report)) {
                return id + " had already ended: "
                        + ApplicationReports.outcome(report).status();
            }
            yarn.killApplication(id, "Requested with spark-submit --kill.");
            unstage(cluster, settings, id);
            return id + " ended: "
                    + ApplicationReports.outcome(yarn.getApplicationReport(id)).status();
        } catch (YarnException e) {
            throw new UsageException("Cannot kill " + id + ": " + Cluster.headline(e), e);
        }
    }

    /** A killed master has no time for it, and its submitter may be gone. */
    private static void unstage(Cluster cluster, Settings settings, ApplicationId id) {
        try (Staging staging = cluster.openStaging(settings)) {
            staging.remove(id);
        } catch (IOException | UsageException e) {
            LOG.warn("The staged files of {} stay until the next submission. {}", id, Cluster.headline(e));
        }
    }

    static ApplicationId parse(String text) {
        if (!text.matches(Staging.APPLICATION_ID)) {
            throw new UsageException(
                    "\"" + text + "\" is not an application's id, which looks like application_1767225600000_0001.");
        }
        return ApplicationId.fromString(text);
    }

    static ApplicationReport find(Cluster cluster, Settings settings, YarnClient yarn, ApplicationId id) {
        return cluster.firstCall(settings, () -> {
                    try {
                        return Optional.of(yarn.getApplicationReport(id));
                    } catch (ApplicationNotFoundException e) {
                        return Optional.<ApplicationReport>empty();
                    }
                })
                .orElseThrow(() -> new UsageException(
                        "The ResourceManager at " + cluster.resourceManagers() + " does not know " + id + "."));
    }

    static String describe(ApplicationReport report) {
        boolean ended = ApplicationReports.hasEnded(report);
        List<String> lines = new ArrayList<>();
        lines.add("Application: " + report.getApplicationId());
        lines.add("Name: " + report.getName());
        lines.add("User: " + report.getUser());
        lines.add("Queue: " + report.getQueue());
        lines.add("State: " + (ended ? ApplicationReports.outcome(report).status() : report.getYarnApplicationState()));
        lines.add("Attempt: " + ApplicationReports.attempt(report));
        lines.add("Started: " + time(report.getStartTime()));
        lines.add(
                ended
                        ? "Ended: " + time(report.getFinishTime())
                        : "Progress: " + ApplicationReports.percent(report) + "%");
        ApplicationReports.trackingUrl(report).ifPresent(url -> lines.add("Tracking URL: " + url));
        if (!ApplicationReports.diagnostics(report).isEmpty()) {
            lines.add("Diagnostics: " + ApplicationReports.diagnostics(report));
        }
        return String.join("\n", lines);
    }

    private static Instant time(long millis) {
        return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS);
    }
}
