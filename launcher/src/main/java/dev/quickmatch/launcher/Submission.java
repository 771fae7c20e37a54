package dev.quickmatch.launcher;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.Setting;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.YarnKeys;
import dev.quickmatch.driver.application.UserProgram;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A program that is ready to run: its settings are valid, its local files exist, and it has a class and a name.
 *
 * @param settings whose {@code spark.jars} does not include {@code appJar}
 * @param localJars the application's jar and then the others, as files on this machine; empty in cluster mode if any
 *     is elsewhere
 */
record Submission(Settings settings, String appJar, String mainClass, List<String> arguments, List<Path> localJars) {
    private static final String USER_INFO = "://[^/\\s]*:[^/\\s]*@";
    private static final Pattern SCALA_SUFFIX = Pattern.compile("_(2\\.1[23])[-.][^/]*$");

    /** Throws {@link UsageException} for the first thing that is wrong. */
    static Submission of(LaunchSettings launch, String jar, Optional<String> mainClass, List<String> arguments) {
        Settings settings = launch.settings();
        settings.validate();

        if (jar.endsWith(".R") || jar.endsWith(".r")) {
            throw new UsageException("Quickmatch does not support R programs, such as " + jar + ".");
        }
        FileList files = new FileList(settings, launch.inClusterMode());
        String appJar = files.resolveOne("application jar", jar);
        settings = withResolved(settings, files, "file", Keys.FILES, YarnKeys.DIST_FILES);
        settings = withResolved(settings, files, "archive", Keys.ARCHIVES, YarnKeys.DIST_ARCHIVES);
        settings = withResolved(settings, files, "jar", Keys.JARS, YarnKeys.DIST_JARS);
        Set<String> jars = new LinkedHashSet<>(List.of(appJar));
        jars.addAll(settings.get(Keys.JARS));
        Packages.resolve(settings).forEach(path -> jars.add(FileList.item(path)));
        settings = withList(settings, Keys.JARS, jars.stream().skip(1).toList());

        List<Path> localJars = new ArrayList<>();
        if (!launch.inClusterMode() || jars.stream().allMatch(files::isHere)) {
            for (String each : jars) {
                localJars.add(onThisMachine(each, settings));
            }
        }

        String className;
        if (mainClass.isPresent() && localJars.isEmpty()) {
            className = mainClass.get();
        } else {
            Path file = localJars.isEmpty() ? onThisMachine(appJar, settings) : localJars.get(0);
            Optional<String> declared = declaredMainClass(file, appJar);
            className = mainClass
                    .or(() -> declared)
                    .orElseThrow(() -> new UsageException(
                            "The manifest of " + appJar + " has no Main-Class. Name the class with --class."));
        }
        if (settings.find(Keys.APP_NAME).isEmpty()) {
            settings = settings.with(Keys.APP_NAME, className);
        }
        return new Submission(settings, appJar, className, arguments, localJars);
    }

    /**
     * The Scala that the job needs, if its jar is on another machine and so could not be read before this JVM started.
     * In cluster mode that jar is fetched for this alone, unless the setting or its name gives the answer.
     */
    Optional<String> scalaOfRemoteJar() {
        if (SharedFile.parse(appJar).localPath().isPresent()
                || settings.find(Keys.SCALA_VERSION).isPresent()) {
            return Optional.empty();
        }
        Matcher named = SCALA_SUFFIX.matcher(appJar);
        if (localJars.isEmpty() && named.find()) {
            return Optional.of(named.group(1));
        }
        List<Path> jars = localJars.isEmpty() ? List.of(onThisMachine(appJar, settings)) : localJars;
        return Optional.of(ScalaVersion.of(settings, jars, Optional.of(mainClass)));
    }

    /** The application's jar and then the others, fetched to this machine even in cluster mode. */
    List<Path> fetchedJars() {
        return localJars.isEmpty()
                ? driverSettings().get(Keys.JARS).stream()
                        .map(jar -> onThisMachine(jar, settings))
                        .toList()
                : localJars;
    }

    /** Finds {@code main} in the local jars, without running any of the user's code. */
    UserProgram load() {
        return UserProgram.load(localJars, mainClass, settings);
    }

    /** The settings of a driver in this JVM, which ships the application's jar like any other. */
    Settings driverSettings() {
        List<String> jars = new ArrayList<>(List.of(appJar));
        jars.addAll(settings.get(Keys.JARS));
        return withList(settings, Keys.JARS, jars);
    }

    /** The settings for a {@code spark-submit} on another machine, which resolves the packages for itself. */
    Settings withoutResolvedPackages() {
        List<String> jars = new ArrayList<>(settings.get(Keys.JARS));
        jars.removeAll(Packages.resolve(settings).stream().map(FileList::item).toList());
        return withList(settings, Keys.JARS, jars);
    }

    /** For {@code --verbose}. The arguments are only counted, since nothing tells which of them are secret. */
    String describe() {
        StringBuilder text = new StringBuilder("Jar: " + appJar.replaceFirst(USER_INFO, "://(hidden)@") + "\nClass: "
                + mainClass + "\nArguments: " + arguments.size() + "\nSettings:");
        settings.displayed().forEach((key, value) -> text.append("\n  " + key + "=" + value));
        return text.toString();
    }

    /** On YARN, the list takes in the items of its YARN-only twin. */
    private static Settings withResolved(
            Settings settings, FileList files, String kind, Setting<List<String>> list, Setting<List<String>> twin) {
        if (!(settings.get(Keys.MASTER) instanceof Master.Yarn)) {
            return withList(settings, list, files.resolve(kind, settings.get(list)));
        }
        List<String> items = new ArrayList<>(settings.get(list));
        items.addAll(settings.get(twin));
        return withList(withList(settings, twin, List.of()), list, files.resolve(kind, items));
    }

    private static Settings withList(Settings settings, Setting<List<String>> setting, List<String> items) {
        return items.equals(settings.get(setting)) ? settings : settings.with(setting, String.join(",", items));
    }

    static Path onThisMachine(String item, Settings settings) {
        SharedFile jar = SharedFile.parse(item);
        Optional<Path> local = jar.localPath();
        return local.isPresent() ? local.get() : RemoteFiles.download(jar, settings);
    }

    /** Also proves that the file is a jar, which a class loader would not say. */
    private static Optional<String> declaredMainClass(Path file, String location) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            return manifest == null
                    ? Optional.empty()
                    : Optional.ofNullable(manifest.getMainAttributes().getValue(Attributes.Name.MAIN_CLASS))
                            .map(String::strip);
        } catch (NoSuchFileException e) {
            throw new UsageException(location + " is not on this machine. Name its main class with --class.", e);
        } catch (IOException e) {
            throw new UsageException(location + " is not a jar: " + e.getMessage() + ".", e);
        }
    }
}
