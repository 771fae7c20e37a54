package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.base.Failures;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A folder that only this user can read, and that lasts as long as this process wants it. If the process is killed, the
 * next one to make such a folder in the same place removes it: at once on the same machine, and else when the lease has
 * run out.
 */
final class LeasedFolder {
    static final String LEASE = "_lease";
    static final Duration LEASE_LENGTH = Duration.ofMinutes(15);

    private static final Logger LOG = LoggerFactory.getLogger(LeasedFolder.class);
    private static final String PREFIX = "quickmatch-store-";
    private static final int MAX_LEASE_BYTES = 1024;

    /** What a process id is unique within: one boot of one machine, and one namespace. Empty where that is unknown. */
    private static final String PROCESS_SPACE = processSpace();

    final Path path;
    private final FileSystem files;

    LeasedFolder(FileSystem files, Path parent) throws IOException {
        this.files = files;
        this.path = files.makeQualified(new Path(parent, PREFIX + UUID.randomUUID()));
        FsPermission ownerOnly = new FsPermission((short) 0700);
        if (!files.mkdirs(parent) || !files.mkdirs(path, ownerOnly)) {
            throw new IOException("the folder cannot be made");
        }
        files.setPermission(path, ownerOnly);
        renew();
        removeOrphans(parent);
    }

    /** Call it many times in each {@link #LEASE_LENGTH}. */
    void renew() throws IOException {
        if (!files.exists(path)) {
            throw new FileNotFoundException(path + " has been deleted");
        }
        try (OutputStream out = files.create(new Path(path, LEASE), true)) {
            out.write((PROCESS_SPACE + " " + ProcessHandle.current().pid() + "\n").getBytes(UTF_8));
        }
    }

    void delete() throws IOException {
        files.delete(path, true);
    }

    /** Times are the file system's own, so the machines' clocks need not agree. */
    private void removeOrphans(Path parent) {
        try {
            FileStatus own = files.getFileStatus(new Path(path, LEASE));
            for (FileStatus other :
                    files.listStatus(parent, entry -> entry.getName().matches(PREFIX + "[0-9a-f-]{36}"))) {
                if (other.getOwner().equals(own.getOwner()) && isOrphan(other, own.getModificationTime())) {
                    files.delete(other.getPath(), true);
                }
            }
        } catch (IOException e) {
            LOG.warn("Cannot remove what ended applications have left in {}: {}", parent, Failures.firstLine(e));
        }
    }

    private boolean isOrphan(FileStatus folder, long nowMillis) throws IOException {
        Path lease = new Path(folder.getPath(), LEASE);
        try (InputStream in = files.open(lease)) {
            // It is empty for a moment while it is renewed.
            Matcher holder =
                    Pattern.compile("(\\S+) (\\d{1,18})\n").matcher(new String(in.readNBytes(MAX_LEASE_BYTES), UTF_8));
            if (holder.matches()
                    && holder.group(1).equals(PROCESS_SPACE)
                    && ProcessHandle.of(Long.parseLong(holder.group(2))).isEmpty()) {
                return true;
            }
            return nowMillis - files.getFileStatus(lease).getModificationTime() > LEASE_LENGTH.toMillis();
        } catch (FileNotFoundException e) {
            // An object store has no time for a folder.
            return folder.getModificationTime() > 0
                    && nowMillis - folder.getModificationTime() > LEASE_LENGTH.toMillis();
        }
    }

    private static String processSpace() {
        try {
            return Files.readString(new File("/proc/sys/kernel/random/boot_id").toPath())
                            .strip()
                    + Files.readSymbolicLink(new File("/proc/self/ns/pid").toPath());
        } catch (IOException e) {
            return "";
        }
    }
}
