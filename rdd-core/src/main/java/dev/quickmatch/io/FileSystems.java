package dev.quickmatch.io;

import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One JVM's Hadoop configurations and file systems. The file systems are not the ones in Hadoop's shared cache, which
 * users' code may close at any time. Safe for any thread.
 */
public final class FileSystems implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FileSystems.class);

    private record Key(String scheme, @Nullable String authority, HadoopSettings settings) {}

    private final Map<HadoopSettings, Configuration> configurations = new ConcurrentHashMap<>();
    private final Map<HadoopSettings, CompressionCodecFactory> codecs = new ConcurrentHashMap<>();
    private final Map<Key, FileSystem> open = new HashMap<>();

    /** Shared: copy it before changing it. */
    Configuration configuration(HadoopSettings settings) {
        return configurations.computeIfAbsent(settings, HadoopSettings::toConfiguration);
    }

    CompressionCodecFactory compressionCodecs(HadoopSettings settings) {
        return codecs.computeIfAbsent(settings, absent -> new CompressionCodecFactory(configuration(settings)));
    }

    synchronized FileSystem of(Path path, HadoopSettings settings) throws IOException {
        Configuration configuration = configuration(settings);
        URI uri = path.toUri().getScheme() == null ? FileSystem.getDefaultUri(configuration) : path.toUri();
        Key key = new Key(uri.getScheme(), uri.getAuthority(), settings);
        FileSystem files = open.get(key);
        if (files == null) {
            files = FileSystem.newInstance(uri, configuration);
            open.put(key, files);
        }
        return files;
    }

    /** For reading. Local checksum files are ignored: they go stale whenever someone edits the file. */
    FileSystem forInput(Path path, HadoopSettings settings) throws IOException {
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
}
