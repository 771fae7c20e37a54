package dev.quickmatch.driver;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.memory.LocalFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The files and jars of {@code spark.files} and {@code spark.jars}, brought to the driver's machine. */
final class ApplicationFiles {
    private static final Logger LOG = LoggerFactory.getLogger(ApplicationFiles.class);

    private final Settings settings;
    private final LocalFolders folders;
    private final FileSystems fileSystems;

    ApplicationFiles(Settings settings, LocalFolders folders, FileSystems fileSystems) {
        this.settings = settings;
        this.folders = folders;
        this.fileSystems = fileSystems;
    }

    /** A folder with each of {@code spark.files} under its name; the working folder if there are none. */
    Path gatherFiles() throws IOException {
        List<String> items = settings.get(Keys.FILES).stream().distinct().toList();
        if (items.isEmpty()) {
            return Path.of("").toAbsolutePath();
        }
        Path root = Files.createDirectory(folders.newPath("files"));
        for (String item : items) {
            SharedFile file = SharedFile.parse(item);
            Path link = root.resolve(file.name());
            Path source = localCopy(file);
            if (!Files.exists(source)) {
                throw new UsageException("The file " + source + " of " + Keys.FILES.key() + " does not exist.");
            } else if (Files.exists(link)) {
                throw new UsageException(
                        "Two of " + Keys.FILES.key() + " are named " + file.name() + ". Rename one with path#alias.");
            }
            Files.createSymbolicLink(link, source);
        }
        return root;
    }

    /** Programs often name a jar that only their cluster builds have, so a missing one is only worth a warning. */
    List<Path> gatherJars() throws IOException {
        List<Path> jars = new ArrayList<>();
        for (String item : settings.get(Keys.JARS)) {
            Path jar = localCopy(SharedFile.parse(item));
            if (Files.exists(jar)) {
                jars.add(jar);
            } else {
                LOG.warn("The jar {} of {} does not exist", jar, Keys.JARS.key());
            }
        }
        return jars;
    }

    private Path localCopy(SharedFile file) throws IOException {
        Optional<Path> local = file.localPath();
        if (local.isPresent()) {
            return local.get();
        }
        Path copy = Files.createDirectory(folders.newPath("download")).resolve(file.name());
        try {
            fileSystems.download(file.location(), copy, HadoopSettings.of(HadoopSettings.load(settings)));
        } catch (IOException e) {
            throw new UsageException("Cannot fetch " + file.location() + ": " + e.getMessage(), e);
        }
        return copy;
    }
}
