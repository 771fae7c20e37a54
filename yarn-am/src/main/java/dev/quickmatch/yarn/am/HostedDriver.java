package dev.quickmatch.yarn.am;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.driver.application.UserProgram;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.jspecify.annotations.Nullable;

/** Cluster mode: the user's {@code main} on a thread of the master. However it ends, the application ends with it. */
final class HostedDriver {
    /** How long a {@code main} whose executors are gone for good may take to clean up and throw. */
    private static final long GRACE_SECONDS = 30;

    /** Static because the user's code creates the context, which finds its provider through a service loader. */
    private static volatile @Nullable HostedDriver current;

    private final ApplicationMaster master;
    private final Launch launch;
    private Outcome atBest = Outcome.SUCCESS;

    private HostedDriver(ApplicationMaster master, Launch launch) {
        this.master = master;
        this.launch = launch;
    }

    static Optional<HostedDriver> current() {
        return Optional.ofNullable(current);
    }

    static void start(ApplicationMaster master, Launch launch, Launch.Driver.Hosted hosted) {
        HostedDriver driver = new HostedDriver(master, launch);
        current = driver;
        List<Path> jars = inWorkingFolder(launch.files().jars().stream());
        UserProgram program = UserProgram.load(jars, hosted.mainClass(), launch.settings());
        Settings settings = localised(launch.settings(), jars);
        // Our hook may be the first to open a file system, and Hadoop cannot add its own hook that late.
        var unused = ShutdownHookManager.get();
        ExitHook.install(
                Outcome.failed("The program called System.exit, and this JVM does not reveal with which code."),
                driver::jvmExits);
        Thread thread =
                new Thread(() -> driver.mainEnded(Outcome.ofMain(program.run(settings, hosted.arguments()))), "main");
        thread.setUncaughtExceptionHandler((dead, failure) -> driver.mainEnded(Outcome.threw(failure)));
        thread.start();
    }

    ClusterModeProvider provider(Settings settings) {
        return new ClusterModeProvider(master, this, launch.files(), settings);
    }

    /** The application has failed, even if {@code main} goes on to return. */
    synchronized void spoil(Outcome outcome) {
        atBest = atBest.orIfSucceeded(outcome);
    }

    /** As {@link #spoil}, and a {@code main} that carries on regardless is not waited for. */
    void doom(Outcome outcome) {
        spoil(outcome);
        CompletableFuture.delayedExecutor(GRACE_SECONDS, TimeUnit.SECONDS).execute(() -> end(outcome));
    }

    /** Shutting down stops the context, which makes {@code main} throw. That must not cost a killed master its retry. */
    private void mainEnded(Outcome outcome) {
        if (!ExitHook.isJvmExiting()) {
            end(outcome);
        }
    }

    private synchronized void end(Outcome outcome) {
        master.end(outcome.orIfSucceeded(atBest));
    }

    private void jvmExits(Outcome outcome) {
        // A signal comes from YARN, which then knows better than we do what became of the attempt.
        if (outcome.status() != FinalApplicationStatus.KILLED) {
            end(outcome);
            master.finish();
        }
    }

    /** The submitter's paths mean nothing here. */
    private static Settings localised(Settings settings, List<Path> jars) {
        Stream<String> files = settings.get(Keys.FILES).stream()
                .map(item -> SharedFile.parse(item).name());
        return settings.with(Keys.JARS, list(jars))
                .with(Keys.FILES, list(inWorkingFolder(files)))
                .with(Keys.LOCAL_DIRS, list(ContainerEnvironment.localDirs()));
    }

    private static List<Path> inWorkingFolder(Stream<String> names) {
        return names.map(ContainerLayout.workingFolder()::resolve).toList();
    }

    private static String list(List<Path> paths) {
        return paths.stream().map(Path::toString).collect(joining(","));
    }
}
