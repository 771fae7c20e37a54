package dev.quickmatch.launcher;

import dev.quickmatch.config.HistoryKeys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.security.Login;
import dev.quickmatch.ui.HistoryServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code sbin/start-history-server.sh}: serves a folder of event logs until its process is ended. */
public final class HistoryServerMain {
    private static final String USAGE = """
            Usage: start-history-server.sh [OPTIONS] [FOLDER]
            Serves the web UI of each application that has an event log in FOLDER, on any file system. FOLDER is by default
            spark.history.fs.logDirectory, or else spark.eventLog.dir. The options are those of spark-submit.""";

    private HistoryServerMain() {}

    public static void main(String[] args) {
        SparkSubmit.runScript(USAGE, List.of(args), arguments -> {
            List<String> operands = arguments.operands();
            if (operands.size() > 1) {
                throw new UsageException(USAGE);
            }
            Logging.configure();
            Settings settings = LaunchSettings.of(arguments, System.getenv()).settings();
            Login.establish(settings, HadoopSettings.load(settings));
            for (String folder : operands) {
                // A path without a scheme is on HDFS if that is the default, unless it names a folder here.
                settings = settings.with(
                        HistoryKeys.FOLDER,
                        Files.isDirectory(Path.of(folder))
                                ? "file:" + Path.of(folder).toAbsolutePath()
                                : folder);
            }
            // The server's own thread keeps the JVM alive.
            System.out.println("The history server is at " + new HistoryServer(settings).url());
            return 0;
        });
    }
}
