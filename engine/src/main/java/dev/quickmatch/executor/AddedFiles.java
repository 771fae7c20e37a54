package dev.quickmatch.executor;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.protocol.ToExecutor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The files and jars that the program added while it ran. The first task after each addition fetches it. */
public final class AddedFiles {
    private final ExecutorServices services;
    private final Queue<ToExecutor.AddFile> pending = new ConcurrentLinkedQueue<>();

    AddedFiles(ExecutorServices services) {
        this.services = services;
    }

    void expect(ToExecutor.AddFile file) {
        pending.add(file);
    }

    /** Returns once everything that is expected is in place. */
    void fetchPending() throws IOException {
        if (pending.isEmpty()) {
            return;
        }
        synchronized (this) {
            for (ToExecutor.AddFile file = pending.peek(); file != null; file = pending.peek()) {
                install(file);
                pending.remove();
            }
        }
    }

    private void install(ToExecutor.AddFile file) throws IOException {
        Path archive = services.folders.newPath("added");
        try (WritableByteChannel out = Channels.newChannel(new FileOutputStream(archive.toFile()))) {
            services.pieceFetcher.fetch(file.shared(), out::write);
        }
        if (file.jar()) {
            ((UserClassLoader) services.codecs.loader()).add(archive);
        } else {
            unpack(archive, FilesRoot.get());
            Files.delete(archive);
        }
    }

    public static void unpack(Path archive, Path root) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Path target = root.resolve(entry.getName()).normalize();
                if (!target.startsWith(root.normalize())) {
                    throw new IOException("An added file is named " + entry.getName() + ", which leads out of " + root);
                }
                Files.createDirectories(entry.isDirectory() ? target : requireNonNull(target.getParent()));
                if (!entry.isDirectory()) {
                    Files.copy(zip, target, StandardCopyOption.REPLACE_EXISTING);
                    // Scripts for pipe are shipped this way.
                    target.toFile().setExecutable(true);
                }
            }
        }
    }
}
