package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Secret;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the launcher needs of YARN. */
public final class YarnSubmit {
    private YarnSubmit() {}

    /**
     * Runs a program in an ApplicationMaster and follows it to its end. Throws {@link UsageException} for what the user
     * must mend. If this JVM is interrupted, the application runs on.
     *
     * @param settings whose {@code spark.jars} does not include {@code appJar}
     * @return the code to exit with
     */
    public static int runCluster(Settings settings, String appJar, String mainClass, List<String> args)
            throws IOException {
        if (appJar.contains(",")) {
            throw new UsageException("The path " + appJar + " has a comma, which separates jars. Rename or move it.");
        }
        List<String> jars = new ArrayList<>(List.of(appJar));
        jars.addAll(settings.get(Keys.JARS));
        Settings complete = settings.with(Keys.JARS, String.join(",", jars));
        Cluster cluster = Cluster.find(complete, System.getenv());
        Launch.Driver driver = new Launch.Driver.Hosted(mainClass, args);
        SubmittedApplication application =
                new Submission(cluster, complete, driver, Secret.generate()).submit(System.err::println);

        Outcome outcome = application.awaitEnd();
        application.cleanUp();
        if (!outcome.succeeded()) {
            System.err.println(outcome.diagnostics());
            System.err.println(application.logsAdvice());
        }
        return outcome.exitCode();
    }

    /**
     * Call before a client-mode {@code main}, and {@link #reportOutcome} after it. A program usually stops its context
     * before its exception leaves {@code main}, so the application's final status has to wait.
     */
    public static void expectOutcome() {
        FinalStatus.OF_THIS_JVM.mainStarts();
    }

    /**
     * Ends this JVM's client-mode application, if it has one, with the status that {@code main} earned. If its context
     * still runs, that happens when the JVM exits.
     */
    public static void reportOutcome(Optional<Throwable> failure) {
        FinalStatus.OF_THIS_JVM.mainEnded(Outcome.ofMain(failure));
    }
}
