package dev.quickmatch.launcher;

import dev.quickmatch.base.Failures;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.yarn.client.FileSystemProbe;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** Files on HDFS or another of Hadoop's file systems. A class apart, so that local files load no Hadoop. */
final class RemoteFiles {
    private RemoteFiles() {}

    /** The URIs of the files that match, in order. */
    static List<String> matching(String pattern, Settings settings) {
        Configuration configuration = HadoopSettings.load(settings);
        Path path = new Path(pattern);
        try {
            FileStatus[] matches = FileSystemProbe.with(
                    path,
                    configuration,
                    settings,
                    () -> path.getFileSystem(configuration).globStatus(path));
            return Arrays.stream(matches == null ? new FileStatus[0] : matches)
                    .filter(FileStatus::isFile)
                    .map(match -> match.getPath().toString())
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UsageException("Cannot list " + pattern + ": " + Failures.firstLine(e), e);
        }
    }

    /** A private copy that lasts as long as this JVM. */
    static java.nio.file.Path download(SharedFile jar, Settings settings) {
        Configuration configuration = HadoopSettings.load(settings);
        Path source = new Path(jar.location());
        try (InputStream in = FileSystemProbe.with(
                source,
                configuration,
                settings,
                () -> source.getFileSystem(configuration).open(source))) {
            var folder = Files.createTempDirectory("quickmatch-jar");
            var copy = folder.resolve(jar.name());
            folder.toFile().deleteOnExit();
            copy.toFile().deleteOnExit();
            Files.copy(in, copy);
            return copy;
        } catch (FileNotFoundException e) {
            throw new UsageException("The jar " + jar.location() + " does not exist.", e);
        } catch (IOException e) {
            throw new UsageException("The jar " + jar.location() + " cannot be read: " + Failures.firstLine(e), e);
        }
    }
}
