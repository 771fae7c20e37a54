package dev.quickmatch.standalone;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A worker's folder. Each process has {@code PROGRAM/NUMBER} in it, with its logs and its working folder. */
record WorkFolder(Path root) {
    private static final Logger LOG = LoggerFactory.getLogger(WorkFolder.class);

    /** Only the worker's user can read it. */
    Path create(Child.Id child) throws IOException {
        Files.createDirectories(root);
        return Files.createDirectories(
                folderOf(child), PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }

    Path log(Child.Id child, boolean errors) throws IOException {
        return folderOf(child).resolve(errors ? "stderr" : "stdout");
    }

    /** The whole lines among a log's last bytes, or why there are none. */
    String tail(Child.Id child, boolean errors, int mostBytes) {
        try (RandomAccessFile log = new RandomAccessFile(log(child, errors).toFile(), "r")) {
            long length = log.length();
            byte[] bytes = new byte[(int) Math.min(length, mostBytes)];
            log.seek(length - bytes.length);
            log.readFully(bytes);
            String text = new String(bytes, UTF_8);
            int firstEnd = text.stripTrailing().indexOf('\n');
            return bytes.length == length ? text : "...\n" + text.substring(firstEnd + 1);
        } catch (IOException e) {
            return "The log cannot be read: " + e.getMessage();
        }
    }

    /** A program's folder is kept for some time after this. */
    void markUsed(String program) {
        var unused = root.resolve(program).toFile().setLastModified(System.currentTimeMillis());
    }

    /** Only folders that are named like programs are deleted. */
    void removeOld(Set<String> running, Duration age) {
        // Other workers on this machine may share the folder, and do not know what runs here.
        running.forEach(this::markUsed);
        try (Stream<Path> entries = Files.list(root)) {
            for (Path folder : entries.toList()) {
                String name = String.valueOf(folder.getFileName());
                if (Program.ID.matcher(name).matches()
                        && !running.contains(name)
                        && System.currentTimeMillis() - folder.toFile().lastModified() > age.toMillis()) {
                    LocalFolders.deleteTree(folder);
                }
            }
        } catch (IOException e) {
            LOG.warn("Cannot clean up {}: {}", root, e.toString());
        }
    }

    private Path folderOf(Child.Id child) throws IOException {
        if (!Program.ID.matcher(child.program()).matches()) {
            throw new IOException("that is no application's or driver's id");
        }
        return root.resolve(child.program()).resolve(Long.toString(child.number()));
    }
}
