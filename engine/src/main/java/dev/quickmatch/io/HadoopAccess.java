package dev.quickmatch.io;

import dev.quickmatch.config.Settings;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** The driver's Hadoop configuration, which is loaded at first use, and its file systems. Safe for any thread. */
public final class HadoopAccess implements AutoCloseable {
    private final Settings settings;
    private final FileSystems fileSystems = new FileSystems();
    private @Nullable Configuration configuration;

    public HadoopAccess(Settings settings) {
        this.settings = settings;
    }

    /** The program may change it. */
    public synchronized Configuration configuration() {
        if (configuration == null) {
            configuration = HadoopSettings.load(settings);
        }
        return configuration;
    }

    /** The configuration as it is now, for one read or save. */
    public HadoopSettings snapshot() {
        return HadoopSettings.of(configuration());
    }

    public FileSystems fileSystems() {
        return fileSystems;
    }

    @Override
    public void close() {
        fileSystems.close();
    }
}
