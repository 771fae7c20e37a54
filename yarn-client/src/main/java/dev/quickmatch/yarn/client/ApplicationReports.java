package dev.quickmatch.yarn.client;

import static java.util.Objects.requireNonNullElse;

import dev.quickmatch.yarn.am.Outcome;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.yarn.api.records.ApplicationAttemptId;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;

/** How to read YARN's report of an application, most of whose fields may be absent or placeholders. */
final class ApplicationReports {
    private static final Set<YarnApplicationState> ENDED =
            EnumSet.of(YarnApplicationState.FINISHED, YarnApplicationState.FAILED, YarnApplicationState.KILLED);

    private ApplicationReports() {}

    static boolean hasEnded(ApplicationReport report) {
        return ENDED.contains(report.getYarnApplicationState());
    }

    /** Of an application that has ended. FINISHED means only that the master unregistered, with whatever status. */
    static Outcome outcome(ApplicationReport report) {
        FinalApplicationStatus status = switch (report.getYarnApplicationState()) {
            case FINISHED -> report.getFinalApplicationStatus();
            case KILLED -> FinalApplicationStatus.KILLED;
            default -> FinalApplicationStatus.FAILED;
        };
        return new Outcome(status, diagnostics(report));
    }

    static String diagnostics(ApplicationReport report) {
        return requireNonNullElse(report.getDiagnostics(), "").strip();
    }

    static int attempt(ApplicationReport report) {
        ApplicationAttemptId attempt = report.getCurrentApplicationAttemptId();
        return attempt == null ? 1 : Math.max(1, attempt.getAttemptId());
    }

    static int percent(ApplicationReport report) {
        return Math.round(report.getProgress() * 100);
    }

    static Optional<String> trackingUrl(ApplicationReport report) {
        return Optional.ofNullable(report.getTrackingUrl()).filter(url -> !url.isBlank() && !url.equals("N/A"));
    }
}
