package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.net.Secret;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the launcher needs of YARN to run a program. */
public final class YarnSubmit {
    private YarnSubmit() {}

    /**
     * Runs a program in an ApplicationMaster and, unless the settings say otherwise, follows it to its end. Throws
     * {@link UsageException} for what the user must mend. If this JVM is told to end, the application runs on.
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

        Optional<Outcome> outcome = follow(application, settings.get(YarnKeys.WAIT_FOR_COMPLETION));
        if (outcome.isEmpty()) {
            System.out.println(application.id());
            System.err.println(application.detachedAdvice());
            application.detach();
            return 0;
        }
        application.cleanUp();
        if (!outcome.get().succeeded()) {
            System.err.println(Redaction.redact(settings, outcome.get().explained(true)));
            System.err.println(application.logsAdvice());
        }
        return outcome.get().exitCode();
    }

    private static Optional<Outcome> follow(SubmittedApplication application, boolean toTheEnd) {
        String advice = application.detachedAdvice();
        Runnable detach = () -> System.err.println("Detached from " + application.id() + ", which runs on.\n" + advice);
        try (ShutdownHook unused = ShutdownHook.add("detach", detach)) {
            return toTheEnd ? Optional.of(application.awaitEnd()) : application.poll();
        } catch (IOException e) {
            throw new UsageException(
                    "Cannot follow " + application.id() + ", which may be running on: " + Cluster.headline(e) + "\n"
                            + advice,
                    e);
        }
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
