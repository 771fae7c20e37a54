package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.PythonKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A Python job is a JVM job: the jars of the module {@code python}, whose main class runs the script. */
final class PythonJob {
    static final String MODULE = "python";

    /** Stands for the script when Python is running already, and has started this JVM. */
    private static final String SHELL = "pyspark-shell";

    private static final String MAIN_CLASS = "dev.quickmatch.python.PythonDriver";

    private PythonJob() {}

    static boolean isNamedBy(String operand) {
        return operand.equals(SHELL) || operand.endsWith(".py");
    }

    static Submission submission(
            LaunchSettings launch, String operand, List<String> scriptArguments, Map<String, String> environment) {
        boolean inCluster = launch.inClusterMode();
        if (inCluster && operand.equals(SHELL)) {
            throw new UsageException(
                    "This Python process is the driver, so it cannot run in cluster mode. Use spark-submit, or --deploy-mode client.");
        }
        if (inCluster && launch.isStandalone()) {
            throw new UsageException(
                    "A standalone cluster does not support Python jobs in cluster mode. Use --deploy-mode client.");
        }
        Settings settings = launch.settings().with(PythonKeys.IS_PYTHON, "true");
        FileList files = new FileList(settings, inCluster);
        List<String> modules = files.resolve("Python file", settings.get(PythonKeys.FILES));
        List<String> shipped = new ArrayList<>(settings.get(Keys.FILES));
        shipped.addAll(modules);

        List<String> arguments = new ArrayList<>();
        String name = SHELL;
        if (!operand.equals(SHELL)) {
            String script = files.resolveOne("script", operand);
            name = SharedFile.parse(script).name();
            if (inCluster) {
                shipped.add(script);
            }
            List<String> path = new ArrayList<>();
            for (String module : modules) {
                Path file = forDriver(module, launch);
                path.add((module.endsWith(".py") ? file.resolveSibling(".") : file).toString());
            }
            arguments.addAll(List.of(forDriver(script, launch).toString(), String.join(File.pathSeparator, path)));
            arguments.addAll(scriptArguments);
        }

        // A cluster-mode driver does not have this machine's variables.
        String python = environment.get("PYSPARK_PYTHON");
        if (inCluster
                && python != null
                && settings.find(PythonKeys.PYTHON).isEmpty()
                && !settings.values().containsKey("spark.yarn.appMasterEnv.PYSPARK_PYTHON")) {
            settings = settings.with(PythonKeys.PYTHON, python);
        }
        List<String> jars = new ArrayList<>();
        for (String jar :
                environment.getOrDefault("QUICKMATCH_PYTHON_CLASS_PATH", "").split(File.pathSeparator, -1)) {
            jars.add(FileList.item(Path.of(jar)));
        }
        jars.sort(Comparator.comparing(jar -> !jar.endsWith("quickmatch-python.jar")));
        String first = jars.remove(0);
        jars.addAll(settings.get(Keys.JARS));
        settings = settings.with(Keys.JARS, String.join(",", jars))
                .with(Keys.FILES, String.join(",", shipped))
                .with(PythonKeys.FILES, String.join(",", modules))
                .with(Keys.APP_NAME, settings.find(Keys.APP_NAME).orElse(name));
        return Submission.of(
                new LaunchSettings(settings, launch.givenKeys(), launch.defaultsFile()),
                first,
                Optional.of(MAIN_CLASS),
                arguments);
    }

    private static Path forDriver(String item, LaunchSettings launch) {
        return launch.inClusterMode()
                ? Path.of(SharedFile.parse(item).name())
                : Submission.onThisMachine(item, launch.settings());
    }
}
