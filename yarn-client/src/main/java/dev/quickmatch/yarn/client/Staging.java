package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.yarn.am.Archives;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One application's place on the cluster's file system, in a folder that only its user can enter.
 *
 * <pre>
 * .quickmatch/engine-DIGEST.jar               kept, and shared by the user's applications
 * .quickmatch/APPLICATION_ID/application.jar  removed when the application ends
 * </pre>
 *
 * Both are archives of other files. They are named as jars because nodes unpack those fastest.
 */
final class Staging implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Staging.class);
    private static final FsPermission OWNER_ONLY = new FsPermission("700");

    private final FileSystem files;
    private final Path root;
    private final Path folder;

    Staging(Settings settings, Configuration configuration, String user, String applicationId) throws IOException {
        Path chosen = settings.find(YarnKeys.STAGING_DIR)
                .map(base -> new Path(base, user))
                .orElse(null);
        // An instance of our own, since the user's program may close the cached one.
        files = FileSystem.newInstance(
                chosen == null ? FileSystem.getDefaultUri(configuration) : chosen.toUri(), configuration);
        root = files.makeQualified(new Path(chosen == null ? files.getHomeDirectory() : chosen, ".quickmatch"));
        folder = new Path(root, applicationId);
    }

    Path folder() {
        return folder;
    }

    Archives upload(Bundle engine, Bundle application) throws IOException {
        files.mkdirs(root, OWNER_ONLY);
        files.mkdirs(folder, OWNER_ONLY);
        Path archive = new Path(folder, "application.jar");
        application.writeTo(files.create(archive, false));
        return new Archives(
                Archives.Archive.of(cachedEngine(engine)), Archives.Archive.of(files.getFileStatus(archive)));
    }

    /** Only a whole file gets the shared name. Of two first submissions, the second to rename uses the first's file. */
    private FileStatus cachedEngine(Bundle engine) throws IOException {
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
    void remove() {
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
