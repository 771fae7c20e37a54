package dev.quickmatch.io;

import java.io.IOException;
import java.net.URI;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One JVM's Hadoop configurations and file systems. The file systems are not the ones in Hadoop's shared cache, which
 * users' code may close at any time. Safe for any thread.
 */
public final class FileSystems implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FileSystems.class);
    private static final int KEPT_CONFIGURATIONS = 32;

    private record Key(String scheme, @Nullable String authority, HadoopSettings settings) {}

    private final Map<HadoopSettings, Configuration> configurations = recent();
    private final Map<HadoopSettings, CompressionCodecs> codecs = recent();

    /** One that is dropped is not closed, since a task may still read from it. It goes with its last stream. */
    private final Map<Key, FileSystem> open = recent();

    private volatile Watcher watcher = (root, configuration) -> {};

    /** Is told of a file system each time that it is about to be used. */
    public interface Watcher {
        void uses(URI root, Configuration configuration) throws IOException;
    }

    public void watchWith(Watcher chosen) {
        watcher = chosen;
    }

    /** For a path that a format will open by itself. */
    void announce(Path path, Configuration configuration) throws IOException {
        URI uri = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(configuration) : path.toUri();
        watcher.uses(uri.resolve("/"), configuration);
    }

    /** A program may use other settings for each of thousands of reads and saves. */
    private static <K, V> Map<K, V> recent() {
        return Collections.synchronizedMap(new LinkedHashMap<>(KEPT_CONFIGURATIONS, 1, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
                return size() > KEPT_CONFIGURATIONS;
            }
        });
    }

    /** Shared: copy it before changing it. */
    Configuration configuration(HadoopSettings settings) {
        return configurations.computeIfAbsent(settings, HadoopSettings::toConfiguration);
    }

    /** The caller's own copy, with the user's tokens and this thread's class loader, as Hadoop's formats expect. */
    JobConf newJob(HadoopSettings settings) throws IOException {
        JobConf job = new JobConf(configuration(settings));
        job.setClassLoader(Thread.currentThread().getContextClassLoader());
        job.getCredentials().mergeAll(UserGroupInformation.getCurrentUser().getCredentials());
        return job;
    }

    CompressionCodecs compressionCodecs(HadoopSettings settings) {
        return codecs.computeIfAbsent(settings, absent -> new CompressionCodecs(configuration(settings)));
    }

    synchronized FileSystem of(Path path, HadoopSettings settings) throws IOException {
        Configuration configuration = configuration(settings);
        URI uri = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(configuration) : path.toUri();
        Key key = new Key(uri.getScheme(), uri.getAuthority(), settings);
        FileSystem files = open.get(key);
        if (files == null) {
            announce(path, configuration);
            // Even newInstance would enter it in the cache, for closeAll to find.
            Configuration uncached = new Configuration(configuration);
            uncached.setBoolean("fs." + uri.getScheme() + ".impl.disable.cache", true);
            files = FileSystem.get(uri, uncached);
            open.put(key, files);
        }
        return files;
    }

    /** Without local checksum files, which hold back the end of what is flushed. Do not close it. */
    public FileSystem unchecked(Path path, HadoopSettings settings) throws IOException {
        FileSystem files = of(path, settings);
        return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
    }

    /** Copies a file or a folder from any file system. */
    public void download(String location, java.nio.file.Path target, HadoopSettings settings) throws IOException {
        Path source = new Path(location);
        of(source, settings).copyToLocalFile(false, source, new Path(target.toUri()), true);
    }

    @Override
    public synchronized void close() {
        for (FileSystem files : open.values()) {
            try {
                files.close();
            } catch (IOException e) {
                LOG.warn("Could not close {}: {}", files.getUri(), e.toString());
            }
        }
        open.clear();
    }

    /** To all of Hadoop's file systems, since the thread started. */
    @SuppressWarnings("deprecation") // Its successor has no figures for one thread.
    public static long bytesWrittenByThisThread() {
        return FileSystem.getAllStatistics().stream()
                .mapToLong(statistics -> statistics.getThreadStatistics().getBytesWritten())
                .sum();
    }
}
