package dev.quickmatch.launcher;

import dev.quickmatch.base.ScalaClasses;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.SecurityKeys;
import dev.quickmatch.config.SettingWarnings;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Version;
import dev.quickmatch.driver.application.FailureReport;
import dev.quickmatch.driver.application.UserProgram;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.security.Login;
import dev.quickmatch.standalone.StandaloneSubmit;
import dev.quickmatch.standalone.WorkerWatch;
import dev.quickmatch.yarn.client.ApplicationCommands;
import dev.quickmatch.yarn.client.YarnSubmit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** {@code bin/spark-submit}: runs a program's {@code main} in this JVM, or has a cluster run it. */
public final class SparkSubmit {
    private static final String USAGE =
            "Usage: spark-submit [OPTIONS] JAR|SCRIPT.py [ARGUMENTS]\n       spark-submit --status ID | --kill ID";

    private SparkSubmit() {}

    /** What one script does with its arguments. Returns the exit code. */
    interface Script {
        int run(Arguments arguments) throws IOException;
    }

    public static void main(String[] args) {
        WorkerWatch.whenWorkerDies(() -> System.exit(1));
        runScript(USAGE, List.of(args), arguments -> {
            List<String> operands = arguments.operands();
            if (arguments.has(Flag.STATUS) || arguments.has(Flag.KILL)) {
                return command(arguments);
            }
            if (operands.isEmpty()) {
                throw new UsageException("No application jar was given. --help lists the options.\n" + USAGE);
            }
            if (arguments.has(Flag.CHECK) && PythonJob.isNamedBy(operands.get(0))) {
                throw new UsageException("--check reads jars, and does not support Python jobs.");
            }
            LaunchSettings launch = LaunchSettings.of(arguments, System.getenv());
            Submission submission =
                    prepare(launch, operands.get(0), arguments.value(Flag.CLASS), operands.subList(1, operands.size()));
            Optional<String> scala = submission.scalaOfRemoteJar();
            return scala.isPresent() && !scala.get().equals(ScalaClasses.version())
                    ? startAnew(scala.get(), args)
                    : run(arguments, launch, submission);
        });
    }

    /** A JVM cannot change its Scala, so this one only waits for another. */
    private static int startAnew(String scala, String[] args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                System.getenv("QUICKMATCH_HOME") + "/bin/spark-submit",
                "--conf",
                Keys.SCALA_VERSION.key() + "=" + scala));
        command.addAll(List.of(args));
        Process other = new ProcessBuilder(command).inheritIO().start();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            other.destroy();
            other.onExit().join();
        }));
        return other.onExit().join().exitValue();
    }

    /** Handles help, version and failure. After a success it returns, so that the program's own threads can finish. */
    static void runScript(String usage, List<String> words, Script script) {
        int exitCode = 0;
        try {
            Arguments arguments = Arguments.parse(words);
            if (arguments.has(Flag.HELP)) {
                System.out.println(usage + "\n\n" + Flag.helpLines());
            } else if (arguments.has(Flag.VERSION)) {
                System.out.println("Quickmatch " + Version.quickmatch() + ", with the RDD API of Spark "
                        + Version.SPARK_API + ", on Java " + System.getProperty("java.version"));
            } else {
                exitCode = script.run(arguments);
            }
        } catch (IOException | RuntimeException e) {
            System.err.println(FailureReport.of(e));
            exitCode = 1;
        }
        if (exitCode != 0) {
            System.exit(exitCode);
        }
    }

    private static int command(Arguments arguments) throws IOException {
        if (!arguments.operands().isEmpty() || (arguments.has(Flag.STATUS) && arguments.has(Flag.KILL))) {
            throw new UsageException("--status and --kill each take one application's id, and no jar.");
        }
        Logging.configure();
        Settings settings = LaunchSettings.of(arguments, System.getenv()).settings();
        Optional<String> kill = arguments.value(Flag.KILL);
        String id = kill.or(() -> arguments.value(Flag.STATUS)).orElseThrow();
        if (settings.get(Keys.MASTER) instanceof Master.Standalone) {
            System.out.println(
                    kill.isPresent() ? StandaloneSubmit.kill(settings, id) : StandaloneSubmit.status(settings, id));
        } else if (id.matches("(app|driver)-.*")) {
            throw new UsageException(
                    id + " is on a standalone cluster. Name its master with --master spark://host:port.");
        } else {
            System.out.println(
                    kill.isPresent()
                            ? ApplicationCommands.kill(settings, id)
                            : ApplicationCommands.status(settings, id));
        }
        return 0;
    }

    static int submit(Arguments arguments, String jar, Optional<String> mainClass, List<String> programArguments)
            throws IOException {
        LaunchSettings launch = LaunchSettings.of(arguments, System.getenv());
        return run(arguments, launch, prepare(launch, jar, mainClass, programArguments));
    }

    private static Submission prepare(
            LaunchSettings launch, String jar, Optional<String> mainClass, List<String> programArguments)
            throws IOException {
        DriverJvm.secretProperties(launch).forEach(System::setProperty);
        Logging.configure();
        SettingWarnings.print(launch.warnings());
        // Before the jars are fetched, which may be on a secured file system.
        Login.findRealm();
        if (SecurityKeys.namesIdentity(launch.settings())) {
            Login.establish(launch.settings(), HadoopSettings.load(launch.settings()));
        }
        return PythonJob.isNamedBy(jar)
                ? PythonJob.submission(launch, jar, programArguments, System.getenv())
                : Submission.of(launch, jar, mainClass, programArguments);
    }

    private static int run(Arguments arguments, LaunchSettings launch, Submission submission) throws IOException {
        if (arguments.has(Flag.VERBOSE)) {
            launch.defaultsFile().ifPresent(file -> System.err.println("Defaults: " + file.path()));
            System.err.println(submission.describe());
        }
        if (arguments.has(Flag.CHECK)) {
            return Check.run(submission.settings(), submission.fetchedJars(), submission.mainClass(), System.out);
        }
        Optional<LauncherHandle> handle = LauncherHandle.connect(launch, System.getenv());
        int exitCode = 1;
        try {
            exitCode = launch.inClusterMode() ? runOnCluster(submission) : runHere(submission);
        } finally {
            if (exitCode != 0 && handle.isPresent()) {
                handle.get().report(LauncherHandle.State.FAILED);
            }
        }
        if (launch.settings().get(Keys.EXIT_AFTER_MAIN)) {
            System.exit(exitCode);
        }
        return exitCode;
    }

    private static int runOnCluster(Submission submission) throws IOException {
        if (!submission.localJars().isEmpty()) {
            // A wrong class shows now, and not after a wait in the queue.
            submission.load();
        }
        if (submission.settings().get(Keys.MASTER) instanceof Master.Standalone) {
            return StandaloneSubmit.runCluster(
                    submission.withoutResolvedPackages(),
                    submission.appJar(),
                    submission.mainClass(),
                    submission.arguments());
        }
        return YarnSubmit.runCluster(
                submission.settings(), submission.appJar(), submission.mainClass(), submission.arguments());
    }

    private static int runHere(Submission submission) {
        UserProgram program = submission.load();
        boolean onYarn = submission.settings().get(Keys.MASTER) instanceof Master.Yarn;
        if (onYarn) {
            YarnSubmit.expectOutcome();
        }
        Optional<Throwable> failure = program.run(submission.driverSettings(), submission.arguments());
        failure.ifPresent(thrown -> System.err.println(FailureReport.of(thrown)));
        if (onYarn) {
            YarnSubmit.reportOutcome(failure);
        }
        return failure.isPresent() ? 1 : 0;
    }
}
