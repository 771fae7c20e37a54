package dev.quickmatch.ui;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.config.HistoryKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.Path;

/** Serves the event logs of one folder, and scans it on a timer. */
public final class HistoryServer implements AutoCloseable {
    private final FileSystems fileSystems = new FileSystems();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("scan"));
    private final WebServer server;
    private final String host;

    /** Returns after the first scan. Throws {@link UsageException} if it cannot start. */
    @SuppressWarnings("FutureReturnValueIgnored") // A scan reports its own failure.
    public HistoryServer(Settings settings) {
        HistoryKeys.checkProtections(settings);
        LogFolder logs = open(settings);
        try {
            InetAddress address = InetAddress.getByName(settings.get(HistoryKeys.HOST));
            host = address.isAnyLocalAddress() ? "localhost" : settings.get(HistoryKeys.HOST);
            server = new WebServer(
                    address.getHostAddress(),
                    HistoryKeys.PORT,
                    0,
                    settings,
                    new HistorySite(logs, settings, address.isLoopbackAddress()));
        } catch (IOException e) {
            throw new UsageException("The history server cannot listen: " + e.getMessage() + ".", e);
        }
        long interval = Math.max(1, settings.get(HistoryKeys.SCAN_INTERVAL).toMillis());
        timer.scheduleWithFixedDelay(() -> logs.scanIfOlderThan(0), interval, interval, TimeUnit.MILLISECONDS);
    }

    private LogFolder open(Settings settings) {
        String name = settings.find(HistoryKeys.FOLDER).orElse(settings.get(UiKeys.EVENT_LOG_DIR));
        try {
            Path folder = new Path(name);
            return new LogFolder(
                    fileSystems.unchecked(folder, HadoopSettings.of(HadoopSettings.load(settings))), folder, settings);
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException(
                    "Cannot list the event logs in " + name + " (" + HistoryKeys.FOLDER.key() + "): "
                            + Failures.firstLine(e),
                    e);
        }
    }

    public String url() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/";
    }

    @Override
    public void close() {
        timer.shutdownNow();
        server.close();
        fileSystems.close();
    }
}
