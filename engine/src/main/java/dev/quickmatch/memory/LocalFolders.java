package dev.quickmatch.memory;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Folders that only this user can read, one under each root. They are made on first use and deleted on close. */
public final class LocalFolders implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalFolders.class);

    private final List<Path> roots;
    private final boolean encrypted;
    private final List<Path> folders = new ArrayList<>();
    private long named;
    private boolean closed;

    /** Nothing in them is encrypted. */
    public LocalFolders(List<Path> roots) {
        this(roots, new Settings(Map.of()));
    }

    public LocalFolders(List<Path> roots, Settings settings) {
        this.roots = new ArrayList<>(roots);
        this.encrypted = settings.get(StorageKeys.ENCRYPT);
    }

    /** Under the roots that {@code spark.local.dir} names. */
    public static LocalFolders of(Settings settings) {
        List<String> roots = settings.find(Keys.LOCAL_DIRS)
                .filter(list -> !list.isEmpty())
                .orElse(List.of(System.getProperty("java.io.tmpdir")));
        return new LocalFolders(
                roots.stream().map(root -> Path.of(root).toAbsolutePath()).toList(), settings);
    }

    /** All records that go to a local disk go into such a file, which is encrypted if the settings ask for that. */
    public ChunkFile newChunkFile(String prefix) throws IOException {
        return new ChunkFile(newPath(prefix), encrypted);
    }

    /** A path that nothing has used. Successive ones lie under different roots. An unusable root is given up. */
    public synchronized Path newPath(String prefix) throws IOException {
        if (closed) {
            throw new IOException("The local folders were deleted, because the application is stopping");
        }
        int index = folders.size() < roots.size() ? folders.size() : (int) (named % roots.size());
        if (index == folders.size()) {
            Path root = roots.get(index);
            try {
                folders.add(Files.createTempDirectory(
                        Files.isDirectory(root) ? root : Files.createDirectories(root), "quickmatch-"));
            } catch (IOException e) {
                String problem = "Cannot make a folder in " + root + " (" + Keys.LOCAL_DIRS.key() + "): " + e;
                if (roots.size() == 1) {
                    throw new IOException(problem, e);
                }
                LOG.warn("{}. The other folders are used.", problem);
                roots.remove(index);
                return newPath(prefix);
            }
        }
        return folders.get(index).resolve(prefix + "-" + named++);
    }

    @Override
    public synchronized void close() {
        closed = true;
        folders.forEach(LocalFolders::deleteTree);
        folders.clear();
    }

    /** Follows no link, and only warns if it cannot. */
    public static void deleteTree(Path folder) {
        try {
            Files.walkFileTree(folder, new Deleter());
        } catch (IOException e) {
            LOG.warn("Could not delete {}: {}", folder, e.toString());
        }
    }

    /** Goes on past files that a task deletes at the same time. */
    private static final class Deleter extends SimpleFileVisitor<Path> {
        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            Files.deleteIfExists(file);
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) {
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure) throws IOException {
            Files.deleteIfExists(folder);
            return FileVisitResult.CONTINUE;
        }
    }

    /** Deletes the file, and only warns if it cannot. */
    public static void delete(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            LOG.warn("Could not delete {}: {}", file, e.toString());
        }
    }

    static IOException cannotWrite(Path file, IOException cause) {
        return new IOException(
                "Cannot write " + file + ": " + cause.getMessage() + ". Make room there, or set "
                        + Keys.LOCAL_DIRS.key() + ".",
                cause);
    }
}
