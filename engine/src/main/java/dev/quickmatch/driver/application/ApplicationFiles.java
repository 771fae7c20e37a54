package dev.quickmatch.driver.application;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Lazy;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.codec.closure.InteractiveProgram;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Pool;
import dev.quickmatch.config.SchedulerKeys;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.executor.AddedFiles;
import dev.quickmatch.executor.UserClassLoader;
import dev.quickmatch.io.HadoopAccess;
import dev.quickmatch.memory.LocalFolders;
import java.io.BufferedOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The application's files and jars on the driver's machine: those of the settings, and those added later. */
final class ApplicationFiles {
    private static final Logger LOG = LoggerFactory.getLogger(ApplicationFiles.class);

    private static final String DEFAULT_POOLS = "fairscheduler.xml";
    private static final int LONGEST_SCRIPT_BYTES = 1 << 20;

    /** Takes an archive to every executor. */
    interface Shipping {
        void ship(Path archive, boolean jar) throws IOException;
    }

    private final Settings settings;
    private final LocalFolders folders;
    private final HadoopAccess hadoop;
    private final Lazy<Path> root;
    private final UserClassLoader loader;
    private final List<Path> initialJars = new ArrayList<>();
    private final Set<String> jars = new LinkedHashSet<>();

    /** Where each file came from, by name. */
    private final Map<String, String> files = new LinkedHashMap<>();

    /** The names of the files that are unpacked archives. */
    private final Set<String> archives = new HashSet<>();

    private Shipping shipping = (archive, jar) -> {};

    /** Without {@code fetchJars} the jars are taken to be on the class path already. */
    ApplicationFiles(Settings settings, LocalFolders folders, HadoopAccess hadoop, boolean fetchJars)
            throws IOException {
        this.settings = settings;
        this.folders = folders;
        this.hadoop = hadoop;
        root = new Lazy<>(() -> {
            try {
                return Files.createDirectory(folders.newPath("files"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });

        for (String item : settings.get(Keys.FILES)) {
            SharedFile file = SharedFile.parse(item);
            if (isNew(file)) {
                link(file, existing(localCopy(file), Keys.FILES));
            }
        }
        for (String item : settings.get(Keys.ARCHIVES)) {
            SharedFile archive = SharedFile.parse(item);
            if (isNew(archive)) {
                link(archive, unpacked(archive, existing(localCopy(archive), Keys.ARCHIVES)));
                archives.add(archive.name());
            }
        }
        jars.addAll(settings.get(Keys.JARS));
        for (String item : fetchJars ? jars : Set.<String>of()) {
            localJar(item).ifPresent(initialJars::add);
        }
        loader = UserClassLoader.extend(
                Objects.requireNonNullElse(
                        Thread.currentThread().getContextClassLoader(), ApplicationFiles.class.getClassLoader()),
                initialJars);
    }

    /** Sets how added files reach executors. Tasks that run in this JVM need no call. */
    synchronized void shipWith(Shipping chosen) {
        shipping = chosen;
    }

    /** Sends the files and archives of the settings as if they had been added. */
    synchronized void shipInitialFiles() throws IOException {
        for (String name : files.keySet()) {
            shipping.ship(zip(root.get().resolve(name), name), false);
        }
    }

    /** The folder in which each file lies under its name. It is made on first use. */
    Supplier<Path> root() {
        return root;
    }

    List<Path> initialJars() {
        return initialJars;
    }

    /** The program's class loader, which falls back to the application's jars. */
    ClassLoader loader() {
        return loader;
    }

    /** The pools of the allocation file, if scheduling is fair and there is one. */
    Map<String, Pool> pools() {
        if (!settings.get(SchedulerKeys.FAIR)) {
            return Map.of();
        }
        Optional<String> named = settings.find(SchedulerKeys.ALLOCATION_FILE);
        try (InputStream xml = named.isEmpty()
                ? loader.getResourceAsStream(DEFAULT_POOLS)
                : Files.newInputStream(localCopy(SharedFile.parse(named.get())))) {
            return xml == null ? Map.of() : Pool.parse(xml);
        } catch (IOException e) {
            throw new UsageException(
                    "Cannot read the pools of " + named.orElse(DEFAULT_POOLS) + " ("
                            + SchedulerKeys.ALLOCATION_FILE.key() + "): " + e,
                    e);
        }
    }

    synchronized List<String> jars() {
        return List.copyOf(jars);
    }

    /** Executors get the file as it is now. Adding the same one again changes nothing. */
    synchronized void addFile(String item, boolean recursive) {
        add(item, recursive, false);
    }

    /** As {@link #addFile}, but what lies under its name is a folder with its content. */
    synchronized void addArchive(String item) {
        add(item, true, true);
    }

    /** Where the files, or else the archives, came from. */
    synchronized List<String> locations(boolean ofArchives) {
        return files.entrySet().stream()
                .filter(file -> archives.contains(file.getKey()) == ofArchives)
                .map(Map.Entry::getValue)
                .toList();
    }

    private void add(String item, boolean recursive, boolean unpack) {
        try {
            SharedFile file = SharedFile.parse(item);
            if (!isNew(file)) {
                return;
            }
            Path source = localCopy(file);
            if (!Files.exists(source)) {
                throw new FileNotFoundException("The file " + source + " does not exist.");
            } else if (Files.isDirectory(source) && !recursive) {
                throw Failures.raise(source + " is a folder. Add it with addFile(path, true).");
            }
            Path archive = zip(unpack ? unpacked(file, source) : source, file.name());
            AddedFiles.unpack(archive, root.get());
            files.put(file.name(), file.location());
            if (unpack) {
                archives.add(file.name());
            }
            shipping.ship(archive, false);
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    synchronized void addJar(String item) {
        try {
            Optional<Path> jar =
                    jars.contains(item) ? Optional.empty() : localJar(item).filter(Files::isRegularFile);
            if (jar.isPresent()) {
                Path copy = Files.copy(jar.get(), folders.newPath("jar"));
                loader.add(copy);
                jars.add(item);
                shipping.ship(copy, true);
            }
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
    }

    /** Every task that starts after this finds the classes that an {@link InteractiveProgram} has now. */
    void addInteractiveClasses() {
        InteractiveProgram program = InteractiveProgram.behind(loader);
        if (program != null) {
            program.jars().forEach(jar -> addJar(jar.toString()));
        }
    }

    private boolean isNew(SharedFile file) {
        String earlier = files.get(file.name());
        if (earlier != null && !earlier.equals(file.location())) {
            throw new UsageException("Two files are named " + file.name() + ": " + earlier + " and " + file.location()
                    + ". Rename one with path#alias.");
        }
        return earlier == null;
    }

    private static Path existing(Path source, Setting<?> origin) {
        if (!Files.exists(source)) {
            throw new UsageException("The file " + source + " of " + origin.key() + " does not exist.");
        }
        return source;
    }

    /** The folder with the archive's content. In a container, the cluster manager has unpacked it already. */
    private Path unpacked(SharedFile archive, Path source) throws IOException {
        if (Files.isDirectory(source)) {
            return source;
        }
        Path folder = folders.newPath("archive");
        ArchiveUnpacker.unpack(archive, source, folder);
        return folder;
    }

    private void link(SharedFile file, Path source) throws IOException {
        Path entry = root.get().resolve(file.name());
        if (Files.isRegularFile(source) && !Files.isExecutable(source) && Files.size(source) <= LONGEST_SCRIPT_BYTES) {
            // A copy is made executable, since the file may be a script for pipe, and the user's own file must stay as
            // it is.
            Files.copy(source, entry).toFile().setExecutable(true);
        } else {
            Files.createSymbolicLink(entry, source);
        }
        files.put(file.name(), file.location());
    }

    /** Programs often name a jar that only their cluster builds have, so a missing one is only worth a warning. */
    private Optional<Path> localJar(String item) throws IOException {
        Path jar = localCopy(SharedFile.parse(item));
        if (!Files.exists(jar)) {
            LOG.warn("The jar {} does not exist", jar);
            return Optional.empty();
        }
        return Optional.of(jar);
    }

    private Path localCopy(SharedFile file) throws IOException {
        Optional<Path> local = file.localPath();
        if (local.isPresent()) {
            return local.get();
        }
        Path copy = Files.createDirectory(folders.newPath("download")).resolve(file.name());
        try {
            hadoop.fileSystems().download(file.location(), copy, hadoop.snapshot());
        } catch (IOException e) {
            throw new UsageException("Cannot fetch " + file.location() + ": " + e.getMessage(), e);
        }
        return copy;
    }

    private Path zip(Path source, String name) throws IOException {
        Path archive = folders.newPath("added");
        try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(archive)));
                Stream<Path> all = Files.walk(source, FileVisitOption.FOLLOW_LINKS)) {
            zip.setLevel(Deflater.NO_COMPRESSION);
            for (Path path : all.toList()) {
                boolean folder = Files.isDirectory(path);
                zip.putNextEntry(new ZipEntry(Path.of(name).resolve(source.relativize(path)) + (folder ? "/" : "")));
                if (!folder) {
                    Files.copy(path, zip);
                }
            }
        }
        return archive;
    }
}
