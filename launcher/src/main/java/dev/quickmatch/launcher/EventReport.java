package dev.quickmatch.launcher;

import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.security.Login;
import dev.quickmatch.ui.HtmlReport;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** {@code bin/event-report}: turns an event log into one HTML file. */
public final class EventReport {
    private static final String USAGE = """
            Usage: event-report [OPTIONS] LOG [FILE]

            Turns the event log LOG, on any file system, into the web UI's pages as one new HTML file.
            FILE is by default named after the log. The options are those of spark-submit.""";

    private EventReport() {}

    public static void main(String[] args) {
        SparkSubmit.runScript(USAGE, List.of(args), arguments -> {
            List<String> operands = arguments.operands();
            if (operands.isEmpty() || operands.size() > 2) {
                throw new UsageException(USAGE);
            }
            Logging.configure();
            Settings settings = LaunchSettings.of(arguments, System.getenv()).settings();
            Login.establish(settings, HadoopSettings.load(settings));
            String log = operands.get(0);
            Path file =
                    Path.of(operands.size() == 2 ? operands.get(1) : log.replaceAll("^.*/|\\.jsonl$", "") + ".html");
            // A path without a scheme is on HDFS if that is the default, unless it names a file here.
            String location =
                    Files.isRegularFile(Path.of(log)) ? "file:" + Path.of(log).toAbsolutePath() : log;
            String page = HtmlReport.of(location, settings, warning -> System.err.println("Warning: " + warning));
            try {
                Files.writeString(file, page, StandardOpenOption.CREATE_NEW);
            } catch (FileAlreadyExistsException e) {
                throw new UsageException(file + " exists already. Remove it, or name another file.", e);
            } catch (IOException e) {
                throw new UsageException("Cannot write " + file + ": " + e, e);
            }
            System.out.println(file);
            return 0;
        });
    }
}
