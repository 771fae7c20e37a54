package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.yarn.am.StoredFile;
import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A user's folder on the cluster's file system, which nobody else can enter.
 *
 * <pre>
 * .quickmatch/engine-DIGEST.jar                       kept, and shared by the user's applications
 * .quickmatch/APPLICATION_ID/                         removed when the application ends
 *   application-CLUSTER.jar, archive-0.zip
 * </pre>
 *
 * The engine and the application are archives of other files. They are named as jars because nodes unpack those fastest.
 */
final class Staging implements Closeable {
    static final String APPLICATION_ID = "application_\\d{1,18}_\\d{1,9}";

    private static final Logger LOG = LoggerFactory.getLogger(Staging.class);
    private static final FsPermission OWNER_ONLY = new FsPermission("700");
    private static final String APPLICATION = "application-";
    private static final String CHOOSE_ANOTHER = YarnKeys.STAGING_DIR.key() + " chooses another folder.";

    /** Writes a file's bytes, and closes the stream. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** An application's folder. */
    record Folder(ApplicationId application, long modifiedMillis) {}

    private final FileSystem files;
    private final Path root;
    private final String user;
    private final String applicationName;

    /** @param cluster tells this YARN cluster from others that share the file system */
    Staging(FileSystem files, Path parent, String user, String cluster) {
        this.files = files;
        this.root = files.makeQualified(new Path(parent, ".quickmatch"));
        this.user = user;
        this.applicationName = APPLICATION + Integer.toHexString(cluster.hashCode()) + ".jar";
    }

    /** Writes nothing. Throws {@link UsageException} if the file system does not answer. */
    static Staging open(Settings settings, Configuration configuration, String user, String cluster)
            throws IOException {
        Optional<Path> chosen = settings.find(YarnKeys.STAGING_DIR).map(base -> new Path(base, user));
        Path somewhere = chosen.orElse(new Path("/"));
        return FileSystemProbe.with(somewhere, configuration, settings, () -> {
            // An instance of our own, since the user's program may close the cached one.
            FileSystem files = FileSystem.newInstance(somewhere.toUri(), configuration);
            try {
                var unused = files.exists(new Path("/"));
                return new Staging(files, chosen.orElseGet(files::getHomeDirectory), user, cluster);
            } catch (IOException | RuntimeException e) {
                IOUtils.closeStream(files);
                throw e;
            }
        });
    }

    Path folder(ApplicationId application) {
        return new Path(root, application.toString());
    }

    /** Throws {@link UsageException} if the user cannot have a private folder there. */
    void create(ApplicationId application, Consumer<String> warnings) throws IOException {
        try {
            files.mkdirs(root, OWNER_ONLY);
            if (hasOwners()) {
                requirePrivate(warnings);
            }
            files.mkdirs(folder(application), OWNER_ONLY);
        } catch (AccessControlException e) {
            Path home = files.getHomeDirectory();
            if (home.equals(root.getParent()) && isMissing(home)) {
                throw new UsageException(
                        user + " has no home folder. Have an administrator make " + home + ", or set "
                                + YarnKeys.STAGING_DIR.key() + " to a folder that you can write to.",
                        e);
            }
            throw new UsageException("Cannot write to " + root + ": " + Cluster.headline(e) + ". " + CHOOSE_ANOTHER, e);
        }
    }

    private boolean isMissing(Path folder) throws IOException {
        try {
            return !files.exists(folder);
        } catch (AccessControlException hidden) {
            return false;
        }
    }

    /** Object stores make up their owners and permissions. */
    private boolean hasOwners() throws IOException {
        return files.hasPathCapability(root, CommonPathCapabilities.FS_PERMISSIONS);
    }

    /** Whoever can write to a folder above ours can put another in its place between our check and a node's download. */
    private void requirePrivate(Consumer<String> warnings) throws IOException {
        FileStatus status = files.getFileStatus(root);
        if (!status.getOwner().equals(user)) {
            throw new UsageException("The staging folder " + root + " belongs to " + status.getOwner() + ", who could "
                    + "replace the code that runs as " + user + ". Have it removed. " + CHOOSE_ANOTHER);
        }
        if (status.getPermission().toShort() != OWNER_ONLY.toShort()) {
            files.setPermission(root, OWNER_ONLY);
        }
        String superuser = files.getFileStatus(new Path("/")).getOwner();
        for (Path above = root.getParent(); above != null; above = above.getParent()) {
            FileStatus folder = files.getFileStatus(above);
            FsPermission permission = folder.getPermission();
            boolean open = permission.getOtherAction().implies(FsAction.WRITE) && !permission.getStickyBit();
            boolean foreign =
                    above.equals(root.getParent()) && !List.of(user, superuser).contains(folder.getOwner());
            if (open || foreign) {
                warnings.accept("Warning: " + (open ? "any user" : folder.getOwner()) + " can write to " + above
                        + ", and so could replace the staging folder beneath it. " + CHOOSE_ANOTHER);
                return;
            }
        }
    }

    StoredFile put(ApplicationId application, String name, Content content) throws IOException {
        Path file = new Path(folder(application), name);
        content.writeTo(files.create(file, false));
        return StoredFile.of(files.getFileStatus(file), files);
    }

    StoredFile putApplication(ApplicationId application, Bundle bundle) throws IOException {
        return put(application, applicationName, bundle::writeTo);
    }

    /** Only a whole file gets the shared name. Of two first submissions, the second to rename uses the first's file. */
    StoredFile cachedEngine(ApplicationId application, Bundle engine) throws IOException {
        Path shared = new Path(root, EngineBundle.fileName(engine));
        try {
            FileStatus cached = files.getFileStatus(shared);
            if (!hasOwners() || cached.getOwner().equals(user)) {
                return StoredFile.of(cached, files);
            }
            LOG.warn("Replacing {}, which {} put there", shared, cached.getOwner());
            files.delete(shared, true);
        } catch (FileNotFoundException firstUse) {
            LOG.info("Uploading the engine to {}", shared);
        }
        Path own = new Path(folder(application), shared.getName());
        engine.writeTo(files.create(own, false));
        // HDFS refuses to replace a file, but a local file system would.
        if (!files.exists(shared)) {
            files.rename(own, shared);
        }
        return StoredFile.of(files.getFileStatus(shared), files);
    }

    List<Folder> folders() throws IOException {
        List<Folder> folders = new ArrayList<>();
        for (FileStatus entry : files.listStatus(root)) {
            String name = entry.getPath().getName();
            if (name.matches(APPLICATION_ID)) {
                folders.add(new Folder(ApplicationId.fromString(name), entry.getModificationTime()));
            }
        }
        return folders;
    }

    boolean isOfAnotherCluster(ApplicationId application) throws IOException {
        return Arrays.stream(files.listStatus(folder(application)))
                .map(entry -> entry.getPath().getName())
                .anyMatch(name -> name.startsWith(APPLICATION) && !name.equals(applicationName));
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
