package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.yarn.am.Archives;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A user's folder on the cluster's file system, which nobody else can enter.
 *
 * <pre>
 * .quickmatch/engine-DIGEST.jar               kept, and shared by the user's applications
 * .quickmatch/APPLICATION_ID/application.jar  removed when the application ends
 * </pre>
 *
 * Both are archives of other files. They are named as jars because nodes unpack those fastest.
 */
final class Staging implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(Staging.class);
    private static final FsPermission OWNER_ONLY = new FsPermission("700");

    private final FileSystem files;
    private final Path root;

    Staging(Settings settings, Configuration configuration, String user) throws IOException {
        Optional<Path> chosen = settings.find(YarnKeys.STAGING_DIR).map(base -> new Path(base, user));
        // An instance of our own, since the user's program may close the cached one.
        files = FileSystem.newInstance(
                chosen.map(Path::toUri).orElseGet(() -> FileSystem.getDefaultUri(configuration)), configuration);
        root = files.makeQualified(new Path(chosen.orElseGet(files::getHomeDirectory), ".quickmatch"));
    }

    Path folder(ApplicationId application) {
        return new Path(root, application.toString());
    }

    Archives upload(ApplicationId id, Bundle engine, Bundle application) throws IOException {
        Path folder = folder(id);
        files.mkdirs(root, OWNER_ONLY);
        files.mkdirs(folder, OWNER_ONLY);
        Path archive = new Path(folder, "application.jar");
        application.writeTo(files.create(archive, false));
        return new Archives(
                Archives.Archive.of(cachedEngine(engine, folder)), Archives.Archive.of(files.getFileStatus(archive)));
    }

    /** Only a whole file gets the shared name. Of two first submissions, the second to rename uses the first's file. */
    private FileStatus cachedEngine(Bundle engine, Path folder) throws IOException {
        Path shared = new Path(root, EngineBundle.fileName(engine));
        try {
            return files.getFileStatus(shared);
        } catch (FileNotFoundException firstUse) {
            Path own = new Path(folder, shared.getName());
            engine.writeTo(files.create(own, false));
            // HDFS refuses to replace a file, but a local file system would.
            if (!files.exists(shared)) {
                files.rename(own, shared);
            }
            return files.getFileStatus(shared);
        }
    }

    /** Removes the application's folder, if it is still there. */
    void remove(ApplicationId application) {
        Path folder = folder(application);
        try {
            files.delete(folder, true);
        } catch (IOException e) {
            LOG.warn("Cannot remove {}: {}", folder, Cluster.headline(e));
        }
    }

    @Override
    public void close() throws IOException {
        files.close();
    }
}
