package dev.quickmatch.yarn.client;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.config.ArchiveFormat;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Logging;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.yarn.am.ContainerLayout;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.StoredFile;
import dev.quickmatch.yarn.am.UserFile;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;

/**
 * What one application brings to its containers: the user's jars, files and archives, configuration, and the launch.
 *
 * <p>Nodes fetch what is on the cluster's default file system by themselves. They may have no access to any other, so
 * the rest passes through this machine: archives as files of their own, for YARN to unpack, and all else in one bundle.
 */
final class ApplicationBundle {
    /** Uploads a file to the application's staging folder. */
    interface Store {
        StoredFile put(String name, Staging.Content content) throws IOException;
    }

    /** A file that has been checked, and may yet have to be uploaded. */
    private interface Planned {
        UserFile stage(Store store) throws IOException;
    }

    private final Bundle bundle = new Bundle();
    private final Settings settings;
    private final Configuration configuration;
    private final Map<String, String> identitiesByName = new HashMap<>();
    private final List<Planned> planned = new ArrayList<>();
    private final List<String> jars = new ArrayList<>();

    /** Uploads nothing. Throws {@link UsageException} for a file that is missing, or whose name is taken. */
    ApplicationBundle(Settings settings, Configuration configuration, List<Path> confFolders) throws IOException {
        this.settings = settings;
        this.configuration = configuration;
        for (String item : items(Keys.FILES, YarnKeys.DIST_FILES)) {
            addNamed(item, false);
        }
        for (String item : items(Keys.ARCHIVES, YarnKeys.DIST_ARCHIVES)) {
            addNamed(item, true);
        }
        for (String item : items(Keys.JARS, YarnKeys.DIST_JARS)) {
            addJar(item);
        }
        addConfiguration(confFolders);
    }

    /** The settings for a driver in a container, whose archives are folders in its working folder. */
    static Settings withUnpackedArchives(Settings settings) {
        List<String> archives = settings.get(Keys.ARCHIVES);
        return archives.isEmpty()
                ? settings
                : settings.with(
                        Keys.ARCHIVES,
                        archives.stream()
                                .map(item -> "./" + SharedFile.parse(item).name())
                                .collect(joining(",")));
    }

    Launch.UserFiles stageFiles(Store store) throws IOException {
        List<UserFile> files = new ArrayList<>();
        for (Planned file : planned) {
            files.add(file.stage(store));
        }
        return new Launch.UserFiles(files, List.copyOf(jars));
    }

    Bundle with(Launch launch) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        launch.write(bytes);
        bundle.add(ContainerLayout.LAUNCH, bytes.toByteArray());
        return bundle;
    }

    private List<String> items(Setting<List<String>> first, Setting<List<String>> second) {
        return Stream.concat(settings.get(first).stream(), settings.get(second).stream())
                .toList();
    }

    private void addNamed(String item, boolean unpack) throws IOException {
        SharedFile file = SharedFile.parse(item);
        if (!SharedFile.isOnEveryNode(item)
                && file.localPath().filter(Files::isDirectory).isPresent()) {
            throw new UsageException(file.location() + " is a folder. Pack it, and ship that with --archives.");
        }
        if (!isFree(file.name(), identity(file, unpack))) {
            throw new UsageException("The name " + file.name() + " is taken in a container's folder, so "
                    + file.location() + " cannot have it. Choose another with path#alias.");
        }
        if (file.name().contains(",") || file.name().contains("#")) {
            throw new UsageException("On YARN a file's name cannot hold a comma or a hash, as " + file.name()
                    + " does. Choose another with path#alias.");
        }
        add(file.name(), item, unpack);
    }

    /** Programs do not ask for jars by name, so one whose name is taken gets another. */
    private void addJar(String item) throws IOException {
        SharedFile jar = SharedFile.parse(item);
        String name = jar.name();
        for (int n = 2; !isFree(name, identity(jar, false)); n++) {
            name = n + "-" + jar.name();
        }
        add(name, item, false);
        if (!jars.contains(name)) {
            jars.add(name);
        }
    }

    private boolean isFree(String name, String identity) {
        return !ContainerLayout.isReserved(name)
                && identitiesByName.getOrDefault(name, identity).equals(identity);
    }

    private static String identity(SharedFile file, boolean unpack) {
        return file.localPath().map(path -> path.normalize().toString()).orElse(file.location()) + (unpack ? "!/" : "");
    }

    private void add(String name, String item, boolean unpack) throws IOException {
        SharedFile file = SharedFile.parse(item);
        if (identitiesByName.putIfAbsent(name, identity(file, unpack)) != null) {
            return;
        }
        Optional<Path> local = file.localPath();
        if (SharedFile.isOnEveryNode(item)) {
            if (unpack) {
                throw new UsageException("YARN cannot unpack " + item + ", which is on the nodes. "
                        + "Unpack it there, and give the folder to --files as a local: URI.");
            }
            planned.add(store -> new UserFile.OnNode(name, file.location()));
        } else if (local.isEmpty()) {
            planned.add(remote(name, file, unpack));
        } else if (!Files.isReadable(local.get())) {
            throw new UsageException(file.location() + " does not exist, or cannot be read.");
        } else if (unpack) {
            planned.add(archive(name, file, () -> Files.newInputStream(local.get())));
        } else {
            bundle.add(ContainerLayout.bundledFile(planned.size()), local.get());
            planned.add(store -> new UserFile.Bundled(name));
        }
    }

    private Planned remote(String name, SharedFile file, boolean unpack) {
        var path = new org.apache.hadoop.fs.Path(file.location());
        try {
            FileStatus status = FileSystemProbe.with(
                    path,
                    configuration,
                    settings,
                    () -> path.getFileSystem(configuration).getFileStatus(path));
            if (!status.isFile()) {
                throw new UsageException(path + " is a folder. Name the files in it.");
            }
            FileSystem files = path.getFileSystem(configuration);
            if (files.getUri().equals(FileSystem.get(configuration).getUri())) {
                if (unpack) {
                    var unused = ArchiveFormat.of(file);
                }
                return store -> new UserFile.Localised(name, StoredFile.of(status, files), unpack, true);
            }
            if (unpack) {
                return archive(name, file, () -> files.open(path));
            }
            bundle.add(ContainerLayout.bundledFile(planned.size()), () -> files.open(path));
            return store -> new UserFile.Bundled(name);
        } catch (FileNotFoundException e) {
            throw new UsageException(path + " does not exist.", e);
        } catch (IOException e) {
            throw new UsageException("Cannot read " + path + ": " + Cluster.headline(e), e);
        }
    }

    private Planned archive(String name, SharedFile file, Bundle.Source source) {
        String stagedName = "archive-" + planned.size() + ArchiveFormat.of(file).suffix();
        Staging.Content content = out -> {
            try (out;
                    InputStream in = source.open()) {
                in.transferTo(out);
            }
        };
        return store -> new UserFile.Localised(name, store.put(stagedName, content), true, false);
    }

    /** Hadoop's own log4j.properties is for its daemons, and a keytab among its files must not travel unasked. */
    private void addConfiguration(List<Path> folders) throws IOException {
        Map<String, Path> files = new LinkedHashMap<>();
        for (Path folder : folders) {
            try (Stream<Path> listing = Files.list(folder)) {
                listing.filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
                        .forEach(file -> files.putIfAbsent(String.valueOf(file.getFileName()), file));
            }
        }
        Path hadoopsLog4j = files.remove(Logging.LOG4J1_FILE);
        files.keySet().removeIf(name -> name.endsWith(".keytab") || !name.matches("\\w[\\w.-]*"));
        for (String name : Stream.concat(Stream.of(Logging.LOG4J1_FILE), Logging.LOG4J2_FILES.stream())
                .toList()) {
            URL resource = ApplicationBundle.class.getClassLoader().getResource(name);
            Optional<Path> users = Optional.ofNullable(resource).flatMap(ClassPath::fileOf);
            if (users.isPresent() && (hadoopsLog4j == null || !Files.isSameFile(users.get(), hadoopsLog4j))) {
                files.put(name, users.get());
            }
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
            bundle.add(ContainerLayout.CONF + "/" + file.getKey(), file.getValue());
        }
    }
}
