package dev.quickmatch.io;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Failures;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The driver's side of the {@link SharedStore}: it makes the folders, keeps their leases, and deletes. */
public final class SharedStoreFolders implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(SharedStoreFolders.class);
    private static final long RENEWAL_SECONDS = 60;

    private final FileSystems fileSystems;
    private final HadoopSettings hadoop;
    private final List<LeasedFolder> folders = new ArrayList<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new DaemonThreads("store"));
    private final SharedStore store;

    /** Throws {@link UsageException} if a folder cannot be made. */
    @SuppressWarnings("FutureReturnValueIgnored") // A renewal reports its own failure.
    public SharedStoreFolders(Settings settings, HadoopAccess access) {
        fileSystems = access.fileSystems();
        hadoop = access.snapshot();
        try {
            store = new SharedStore(
                    StorageKeys.blockStore(settings)
                            .map(url -> make(url, StorageKeys.BLOCK_STORE))
                            .orElse(null),
                    StorageKeys.fallbackStore(settings)
                            .map(url -> make(url, StorageKeys.FALLBACK_STORE))
                            .orElse(null),
                    hadoop,
                    settings.get(StorageKeys.ENCRYPT) ? Secret.generate().bytes() : null);
        } catch (UsageException e) {
            close();
            throw e;
        }
        thread.scheduleWithFixedDelay(this::renew, RENEWAL_SECONDS, RENEWAL_SECONDS, TimeUnit.SECONDS);
    }

    private String make(String url, Setting<String> origin) {
        try {
            Path parent = new Path(url);
            LeasedFolder folder = new LeasedFolder(fileSystems.unchecked(parent, hadoop), parent);
            folders.add(folder);
            return folder.path.toString();
        } catch (IOException | RuntimeException e) {
            throw new UsageException(
                    "Cannot make a folder in " + url + " (" + origin.key() + "): " + Failures.firstLine(e)
                            + (url.startsWith("tachyon:")
                                    ? ". Tachyon is now Alluxio: use alluxio:// with its client's jar, or any other file system."
                                    : ""),
                    e);
        }
    }

    public SharedStore store() {
        return store;
    }

    /** Does not wait. */
    public void delete(List<String> files) {
        try {
            thread.execute(() -> files.forEach(file -> delete(new Path(file))));
        } catch (RejectedExecutionException closed) {
            // The whole folder goes.
        }
    }

    private void delete(Path file) {
        try {
            if (!thread.isShutdown()) {
                fileSystems.unchecked(file, hadoop).delete(file, false);
            }
        } catch (IOException e) {
            LOG.warn("{} stays until the application ends: {}", file, Failures.firstLine(e));
        }
    }

    private synchronized void renew() {
        for (LeasedFolder folder : folders) {
            try {
                folder.renew();
            } catch (IOException | RuntimeException e) {
                LOG.warn("Cannot mark {} as in use: {}", folder.path, Failures.firstLine(e));
            }
        }
    }

    @Override
    public synchronized void close() {
        thread.shutdown();
        for (LeasedFolder folder : folders) {
            try {
                folder.delete();
            } catch (IOException e) {
                LOG.warn("Cannot delete {}, which a later application will: {}", folder.path, Failures.firstLine(e));
            }
        }
        folders.clear();
    }
}
