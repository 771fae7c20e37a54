package dev.quickmatch.yarn.am;

import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.driver.application.FailureReport;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;

/** How an application ended. These two fields are all that YARN carries from its master to its submitter. */
public record Outcome(FinalApplicationStatus status, String diagnostics) {
    public static final Outcome SUCCESS = new Outcome(FinalApplicationStatus.SUCCEEDED, "");

    /** The ResourceManager keeps only the tail of 64 KiB, and the head is what matters. */
    private static final int MAX_DIAGNOSTICS_CHARS = 16_000;

    private static final String EXITED = "The program exited with code ";
    private static final Pattern EXIT_CODE = Pattern.compile(EXITED + "(-?\\d{1,9})\\.");

    /** How the ResourceManager reports the end of an attempt that did not unregister. */
    private static final Pattern MASTER_EXIT =
            Pattern.compile("AM Container for \\S+ exited with +exitCode: (-?\\d{1,9})");

    public static Outcome failed(String reason) {
        String text = reason.length() > MAX_DIAGNOSTICS_CHARS
                ? reason.substring(0, MAX_DIAGNOSTICS_CHARS) + "\n[cut short; the driver's log has the rest]"
                : reason;
        return new Outcome(FinalApplicationStatus.FAILED, text);
    }

    public static Outcome exited(int code) {
        return code == 0 ? SUCCESS : failed(EXITED + code + ".");
    }

    /** The outcome of a {@code main} that returned, or threw this. */
    public static Outcome ofMain(Optional<Throwable> failure) {
        return failure.map(Outcome::threw).orElse(SUCCESS);
    }

    static Outcome threw(Throwable failure) {
        String report = FailureReport.of(failure);
        boolean hasTrace = report.contains("\n\tat ");
        return failed(
                hasTrace && failure.getCause() != null
                        ? "Root cause: " + FailureReport.summary(rootCause(failure)) + "\n" + report
                        : report);
    }

    private static Throwable rootCause(Throwable failure) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Throwable root = failure;
        while (root.getCause() != null && seen.add(root)) {
            root = root.getCause();
        }
        return root;
    }

    public boolean succeeded() {
        return status == FinalApplicationStatus.SUCCEEDED;
    }

    /** This outcome, unless it is a success. */
    public Outcome orIfSucceeded(Outcome other) {
        return succeeded() ? other : this;
    }

    /** The diagnostics, with the remedy if the last ApplicationMaster had no Java 17 or was killed for exceeding a limit. */
    public String explained(boolean hostsDriver) {
        String overheadKey = (hostsDriver ? YarnKeys.DRIVER_OVERHEAD_MIB : YarnKeys.MASTER_OVERHEAD_MIB).key();
        Matcher exit = MASTER_EXIT.matcher(diagnostics);
        if (!exit.find()) {
            return diagnostics;
        }
        Optional<String> limit = new ContainerExit(Integer.parseInt(exit.group(1)), "").limit(overheadKey);
        return limit.map(remedy -> diagnostics + "\nThe ApplicationMaster was lost: " + remedy + ".")
                .or(() -> ContainerExit.javaAdvice(diagnostics))
                .orElse(diagnostics);
    }

    /** What YARN says of a lost ApplicationMaster, as sentences for the user. */
    public static String explainLoss(String diagnostics) {
        return ContainerExit.javaAdvice(diagnostics)
                .flatMap(advice -> advice.lines().findFirst())
                .orElse("YARN says: " + diagnostics.strip());
    }

    /** The program's own exit code if it gave one. A failure is never 0, even in the eight bits that a shell sees. */
    public int exitCode() {
        if (succeeded()) {
            return 0;
        }
        Matcher exited = EXIT_CODE.matcher(diagnostics);
        int code = exited.lookingAt() ? Integer.parseInt(exited.group(1)) & 0xff : 0;
        return code == 0 ? 1 : code;
    }
}
