package dev.quickmatch.io;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobExpander;
import org.apache.hadoop.fs.GlobFilter;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.LocatedFileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.Syncable;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.functional.RemoteIterators;
import org.jspecify.annotations.Nullable;

/**
 * The local disk as the engine and users' formats see it. Unlike Hadoop's own class, it takes names with colons, lists
 * in name order, forks no process for each file, and reads checksum files only if asked to, since they go stale whenever
 * someone edits a file.
 */
final class LocalFiles extends LocalFileSystem {
    private static final String IMPLEMENTATION = "fs.file.impl";
    private static final String VERIFY = "fs.file.checksum.verify";

    LocalFiles() {
        super(new Raw());
    }

    /** Unless the user has chosen a class. Hadoop's shared cache may hold its own class, so that is bypassed. */
    static void useIn(Configuration configuration, Map<String, String> given) {
        String chosen = configuration.getTrimmed(IMPLEMENTATION);
        if (chosen == null || chosen.equals(LocalFileSystem.class.getName())) {
            configuration.set(IMPLEMENTATION, LocalFiles.class.getName());
            configuration.setBoolean(IMPLEMENTATION + ".disable.cache", true);
            configuration.set(VERIFY, given.getOrDefault(VERIFY, "false"));
        }
    }

    @Override
    public FSDataInputStream open(Path file, int bufferSize) throws IOException {
        return getConf().getBoolean(VERIFY, false)
                ? super.open(file, bufferSize)
                : getRawFileSystem().open(file, bufferSize);
    }

    @Override
    public Path getChecksumFile(Path file) {
        return child(file.getParent(), "." + file.getName() + ".crc");
    }

    @Override
    public RemoteIterator<LocatedFileStatus> listLocatedStatus(Path folder) throws IOException {
        return RemoteIterators.mappingRemoteIterator(
                RemoteIterators.remoteIteratorFromArray(listStatus(folder)), this::located);
    }

    /** Without the owner and the permissions, which Hadoop learns by running {@code ls}. */
    private LocatedFileStatus located(FileStatus file) throws IOException {
        FileStatus plain = new FileStatus(
                file.getLen(),
                file.isDirectory(),
                file.getReplication(),
                file.getBlockSize(),
                file.getModificationTime(),
                file.getPath());
        return new LocatedFileStatus(plain, file.isFile() ? getFileBlockLocations(file, 0, file.getLen()) : null);
    }

    @Override
    public FileStatus @Nullable [] globStatus(Path pattern) throws IOException {
        return globStatus(pattern, path -> true);
    }

    /** As Hadoop defines it: null if a path without wildcards does not exist. */
    @Override
    public FileStatus @Nullable [] globStatus(Path pattern, PathFilter filter) throws IOException {
        List<String> alternatives =
                GlobExpander.expand(makeQualified(pattern).toUri().getPath());
        boolean wild = alternatives.size() > 1;
        List<FileStatus> matches = new ArrayList<>();
        for (String alternative : alternatives) {
            List<Path> found = List.of(makeQualified(new Path(Path.SEPARATOR)));
            for (String name : alternative.split(Path.SEPARATOR, -1)) {
                GlobFilter glob = new GlobFilter(name);
                wild |= glob.hasPattern();
                found = name.isEmpty() ? found : matching(found, name, glob);
            }
            for (Path path : found) {
                if (filter.accept(path) && pathToFile(path).exists()) {
                    matches.add(getFileStatus(path));
                }
            }
        }
        matches.sort(Comparator.comparing(FileStatus::getPath));
        return matches.isEmpty() && !wild ? null : matches.toArray(FileStatus[]::new);
    }

    private List<Path> matching(List<Path> folders, String name, GlobFilter glob) throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path folder : folders) {
            if (!glob.hasPattern()) {
                found.add(child(folder, name.replaceAll("\\\\(.)", "$1")));
            } else if (pathToFile(folder).isDirectory()) {
                Arrays.stream(listStatus(folder))
                        .map(FileStatus::getPath)
                        .filter(glob::accept)
                        .forEach(found::add);
            }
        }
        return found;
    }

    /** {@code new Path(folder, name)} would take what precedes a colon for a scheme. */
    private static Path child(Path folder, String name) {
        return new Path(folder, new Path(null, null, name));
    }

    private static final class Raw extends RawLocalFileSystem {
        @Override
        public FileStatus[] listStatus(Path folder) throws IOException {
            FileStatus[] children = super.listStatus(folder);
            Arrays.sort(children, Comparator.comparing(FileStatus::getPath));
            return children;
        }

        @Override
        public void setPermission(Path path, FsPermission permission) throws IOException {
            PosixFileAttributeView file =
                    Files.getFileAttributeView(pathToFile(path).toPath(), PosixFileAttributeView.class);
            // The call would drop a folder's set-group-ID bit, which chmod keeps.
            if (file == null || permission.getStickyBit() || hasSpecialBits(path)) {
                super.setPermission(path, permission);
            } else {
                file.setPermissions(PosixFilePermissions.fromString(permission.getUserAction().SYMBOL
                        + permission.getGroupAction().SYMBOL
                        + permission.getOtherAction().SYMBOL));
            }
        }

        @Override
        protected OutputStream createOutputStreamWithMode(Path file, boolean append, @Nullable FsPermission permission)
                throws IOException {
            return new ClosedOnFailure(super.createOutputStreamWithMode(file, append, permission));
        }

        private boolean hasSpecialBits(Path path) throws IOException {
            return ((Integer) Files.getAttribute(pathToFile(path).toPath(), "unix:mode") & 07000) != 0;
        }
    }

    /** Hadoop's streams stay open when their last flush fails, and a deleted file that is open keeps a full disk full. */
    private static final class ClosedOnFailure extends FilterOutputStream implements Syncable, StreamCapabilities {
        ClosedOnFailure(OutputStream file) {
            super(file);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            try {
                out.write(bytes, offset, length);
            } catch (FSError e) {
                out.close();
                throw e;
            }
        }

        @Override
        public void hflush() throws IOException {
            ((Syncable) out).hflush();
        }

        @Override
        public void hsync() throws IOException {
            ((Syncable) out).hsync();
        }

        @Override
        public boolean hasCapability(String capability) {
            return ((StreamCapabilities) out).hasCapability(capability);
        }
    }
}
