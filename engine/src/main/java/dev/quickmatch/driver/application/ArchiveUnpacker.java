package dev.quickmatch.driver.application;

import dev.quickmatch.config.ArchiveFormat;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FileUtil;

/**
 * Unpacks an archive with the code that a NodeManager uses. It is a class of its own, so that jobs without archives
 * load no Hadoop.
 */
final class ArchiveUnpacker {
    private ArchiveUnpacker() {}

    /** @param copy the archive on this machine, under any name */
    static void unpack(SharedFile archive, Path copy, Path folder) {
        ArchiveFormat format = ArchiveFormat.of(archive);
        try {
            Files.createDirectory(folder);
            if (format == ArchiveFormat.ZIP || format == ArchiveFormat.JAR) {
                FileUtil.unZip(copy.toFile(), folder.toFile());
                return;
            }
            try (InputStream file = Files.newInputStream(copy);
                    InputStream tar = format == ArchiveFormat.TAR ? file : new GZIPInputStream(file)) {
                FileUtil.unTar(tar, folder.toFile(), false);
            }
        } catch (IOException | ExecutionException e) {
            throw new UsageException("The archive " + archive.location() + " cannot be unpacked: " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UsageException("Interrupted while unpacking " + archive.location() + ".", e);
        }
    }
}
