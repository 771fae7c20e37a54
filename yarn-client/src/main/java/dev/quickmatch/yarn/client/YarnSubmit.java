package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** What the launcher needs of YARN. */
public final class YarnSubmit {
    private YarnSubmit() {}

    /**
     * Runs a program in an ApplicationMaster and follows it to its end. Throws {@link UsageException} for what the user
     * must mend.
     *
     * @param settings whose {@code spark.jars} does not include {@code appJar}
     * @return the code to exit with
     */
    @SuppressWarnings("DoNotCallSuggester")
    public static int runCluster(Settings settings, String appJar, String mainClass, List<String> args)
            throws IOException {
        throw new UsageException("Cluster mode is not supported yet.");
    }

    /**
     * Call before a client-mode {@code main}, and {@link #reportOutcome} after it. A program usually stops its context
     * before its exception leaves {@code main}, so the application's final status has to wait.
     */
    public static void expectOutcome() {}

    /** Ends this JVM's client-mode application, if it has one, with the status that {@code main} earned. */
    public static void reportOutcome(Optional<Throwable> failure) {}
}
