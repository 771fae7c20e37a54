package dev.quickmatch.yarn.client;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ContainerLayout;
import dev.quickmatch.yarn.am.Launch;
import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;

/** What one application brings to its containers: the user's jars and files, configuration, and the launch. */
final class ApplicationBundle {
    private static final String LOG4J = "log4j.properties";

    private final Bundle bundle = new Bundle();
    private final Configuration configuration;
    private final Map<String, String> locationsByName = new LinkedHashMap<>();
    private final List<String> jars = new ArrayList<>();

    /** Throws {@link UsageException} for a file that is missing, or whose name is taken. */
    ApplicationBundle(Settings settings, Configuration configuration, List<Path> confFolders) throws IOException {
        this.configuration = configuration;
        for (String item : settings.get(Keys.FILES)) {
            addFile(SharedFile.parse(item));
        }
        for (String item : settings.get(Keys.JARS)) {
            addJar(SharedFile.parse(item));
        }
        addConfiguration(confFolders);
    }

    Launch.UserFiles files() {
        return new Launch.UserFiles(List.copyOf(locationsByName.keySet()), List.copyOf(jars));
    }

    Bundle with(Launch launch) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        launch.write(bytes);
        bundle.add(ContainerLayout.LAUNCH, bytes.toByteArray());
        return bundle;
    }

    private void addFile(SharedFile file) throws IOException {
        if (file.localPath().filter(Files::isDirectory).isPresent()) {
            throw new UsageException(file.location() + " is a folder, and --files takes only files.");
        }
        if (!isFree(file.name(), file)) {
            throw new UsageException("The name " + file.name() + " is taken in a container's folder, so "
                    + file.location() + " cannot have it. Choose another with path#alias.");
        }
        store(file.name(), file);
    }

    /** Programs do not ask for jars by name, so one whose name is taken gets another. */
    private void addJar(SharedFile jar) throws IOException {
        String name = jar.name();
        for (int n = 2; !isFree(name, jar); n++) {
            name = n + "-" + jar.name();
        }
        store(name, jar);
        if (!jars.contains(name)) {
            jars.add(name);
        }
    }

    private boolean isFree(String name, SharedFile file) {
        return !ContainerLayout.RESERVED_NAMES.contains(name)
                && locationsByName.getOrDefault(name, identity(file)).equals(identity(file));
    }

    private static String identity(SharedFile file) {
        return file.localPath().map(path -> path.normalize().toString()).orElse(file.location());
    }

    private void store(String name, SharedFile file) throws IOException {
        if (locationsByName.containsKey(name)) {
            return;
        }
        String entry = ContainerLayout.userFile(locationsByName.size());
        locationsByName.put(name, identity(file));
        Optional<Path> local = file.localPath();
        if (local.isEmpty()) {
            storeRemote(entry, new org.apache.hadoop.fs.Path(file.location()));
        } else if (Files.isReadable(local.get())) {
            bundle.add(entry, local.get());
        } else {
            throw new UsageException(file.location() + " does not exist, or cannot be read.");
        }
    }

    private void storeRemote(String entry, org.apache.hadoop.fs.Path path) throws IOException {
        try {
            FileSystem files = path.getFileSystem(configuration);
            bundle.add(entry, () -> files.open(path));
        } catch (FileNotFoundException e) {
            throw new UsageException(path + " does not exist, or is not a file.", e);
        } catch (IOException e) {
            throw new UsageException("Cannot read " + path + ": " + Cluster.headline(e), e);
        }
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
        Path hadoopsLog4j = files.remove(LOG4J);
        files.keySet().removeIf(name -> name.endsWith(".keytab") || !name.matches("\\w[\\w.-]*"));
        URL log4j = ApplicationBundle.class.getClassLoader().getResource(LOG4J);
        Optional<Path> usersLog4j = Optional.ofNullable(log4j).flatMap(ClassPath::fileOf);
        if (usersLog4j.isPresent() && (hadoopsLog4j == null || !Files.isSameFile(usersLog4j.get(), hadoopsLog4j))) {
            files.put(LOG4J, usersLog4j.get());
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
            bundle.add(ContainerLayout.CONF + "/" + file.getKey(), file.getValue());
        }
    }
}
