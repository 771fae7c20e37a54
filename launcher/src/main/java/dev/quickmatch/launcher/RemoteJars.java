package dev.quickmatch.launcher;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.HadoopSettings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Fetches a jar from HDFS or another of Hadoop's file systems. A class apart, so that local jars load no Hadoop. */
final class RemoteJars {
    private RemoteJars() {}

    /** A private copy that lasts as long as this JVM. */
    static Path download(SharedFile jar, Settings settings) {
        try {
            Path folder = Files.createTempDirectory("quickmatch-jar");
            Path copy = folder.resolve(jar.name());
            folder.toFile().deleteOnExit();
            copy.toFile().deleteOnExit();
            var source = new org.apache.hadoop.fs.Path(jar.location());
            try (InputStream in =
                    source.getFileSystem(HadoopSettings.load(settings)).open(source)) {
                Files.copy(in, copy);
            }
            return copy;
        } catch (FileNotFoundException e) {
            throw new UsageException("The jar " + jar.location() + " does not exist.", e);
        } catch (IOException | IllegalArgumentException e) {
            String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new UsageException("The jar " + jar.location() + " cannot be read: " + reason, e);
        }
    }
}
