package dev.quickmatch.yarn.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.ApplicationMaster;
import dev.quickmatch.yarn.am.ContainerLayout;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The engine, the API and their libraries, taken from this JVM's class path. Whatever else is on it stays behind, so the bundle
 * does not change when the user's program does.
 */
final class EngineBundle {
    /** A line of Maven's listing: {@code group:artifact:type[:classifier]:version:scope}. */
    private static final Pattern LISTED = Pattern.compile("[\\w.-]+:([\\w.-]+):jar:(?:[\\w.-]+:)?([\\w.-]+):\\w+");

    private static final int NAME_BYTES = 16;

    record Library(String artifact, String version) {
        /** Packagers add prefixes and drop versions, and a program's build may have chosen another version. */
        Optional<Path> findIn(List<Path> classPath) {
            String exact = artifact + "-" + version + ".jar";
            Pattern similar = Pattern.compile("(.*[._])?" + Pattern.quote(artifact) + "(-\\d.*)?\\.jar");
            return classPath.stream()
                    .filter(entry -> fileName(entry).equals(exact))
                    .findFirst()
                    .or(() -> classPath.stream()
                            .filter(entry -> similar.matcher(fileName(entry)).matches())
                            .findFirst());
        }
    }

    private EngineBundle() {}

    static Bundle ofThisJvm() throws IOException {
        List<Path> classPath = ClassPath.of(ApplicationMaster.class.getClassLoader());
        Set<Path> entries = new LinkedHashSet<>(List.of(homeOf(Settings.class), homeOf(ApplicationMaster.class)));
        Failures.apiClass().map(EngineBundle::homeOf).ifPresent(entries::add);
        // A library that is not found by name has been left out by the program's build, or merged into our jar.
        libraries().forEach(library -> library.findIn(classPath).ifPresent(entries::add));
        return of(List.copyOf(entries));
    }

    static Bundle of(List<Path> entries) throws IOException {
        Bundle bundle = new Bundle();
        List<String> names = new ArrayList<>();
        for (Path entry : entries) {
            String name = names.size() + "-" + fileName(entry).replaceAll("[^\\w.-]", "_");
            names.add(Files.isDirectory(entry) ? name + ".jar" : name);
            bundle.add(names.get(names.size() - 1), entry);
        }
        bundle.add(ContainerLayout.CLASS_PATH_JAR, classPathJar(names));
        return bundle;
    }

    /**
     * Checksums take milliseconds where a digest of every byte would take a good part of a submission. They tell
     * builds apart, which is enough in a folder that only its owner can write.
     */
    static String fileName(Bundle engine) {
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(engine.listing().getBytes(UTF_8));
            return "engine-" + HexFormat.of().formatHex(digest, 0, NAME_BYTES) + ".jar";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    static List<Library> libraries() throws IOException {
        StringBuilder listing = new StringBuilder();
        for (Class<?> module : Stream.concat(Stream.of(ApplicationMaster.class), Failures.apiClass().stream())
                .toList()) {
            try (InputStream in = requireNonNull(
                    module.getResourceAsStream("libraries.txt"), "Quickmatch must be built with Maven")) {
                listing.append(new String(in.readAllBytes(), UTF_8));
            }
        }
        return LISTED.matcher(listing)
                .results()
                .map(line -> new Library(line.group(1), line.group(2)))
                .distinct()
                .toList();
    }

    private static Path homeOf(Class<?> type) {
        return Optional.ofNullable(type.getProtectionDomain().getCodeSource())
                .flatMap(source -> ClassPath.fileOf(source.getLocation()))
                .filter(Files::exists)
                .orElseThrow(() -> new UsageException("Quickmatch cannot ship itself to YARN, because " + type.getName()
                        + " was not loaded from a jar or folder on disk. Unpack nested jars, or use spark-submit."));
    }

    private static byte[] classPathJar(List<String> names) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, String.join(" ", names));
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        manifest.write(text);
        Bundle jar = new Bundle();
        jar.add(JarFile.MANIFEST_NAME, text.toByteArray());
        return jar.toBytes();
    }

    private static String fileName(Path entry) {
        return String.valueOf(entry.getFileName());
    }
}
