package dev.quickmatch.io;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file that users' code can open in any JVM, within a task or not. */
public record StoredFile(String uri, HadoopSettings settings) implements Serializable {
    private record Parsed(HadoopSettings settings, Configuration configuration) {}

    /** Making a configuration costs far more than opening a file, and files come in runs with the same settings. */
    private static volatile WeakReference<@Nullable Parsed> last = new WeakReference<>(null);

    public Path path() {
        return new Path(URI.create(uri));
    }

    /** Its bytes as they are stored, compressed or not. */
    public DataInputStream open() throws IOException {
        Path path = path();
        return path.getFileSystem(shared()).open(path);
    }

    /** The caller's own copy. */
    public Configuration configuration() {
        return new Configuration(shared());
    }

    @SuppressWarnings("ReferenceEquality") // Class loaders go by identity.
    private Configuration shared() {
        Parsed parsed = last.get();
        if (parsed == null
                || !parsed.settings().equals(settings)
                || parsed.configuration().getClassLoader()
                        != Thread.currentThread().getContextClassLoader()) {
            parsed = new Parsed(settings, settings.toConfiguration());
            last = new WeakReference<>(parsed);
        }
        return parsed.configuration();
    }
}
