package dev.quickmatch.yarn.client;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.zip.ZipException;

/** Where a class loader finds classes. Build tools hide that in loaders of their own, or in a jar's manifest. */
final class ClassPath {
    private ClassPath() {}

    /** The jars and folders that exist on this machine, in the order in which they are searched. */
    static List<Path> of(ClassLoader loader) throws IOException {
        List<Path> roots = new ArrayList<>();
        for (ClassLoader each = loader; each != null; each = each.getParent()) {
            roots.addAll(0, ownEntries(each));
        }
        Set<Path> found = new LinkedHashSet<>();
        for (Path root : roots) {
            addWithManifestEntries(root, found);
        }
        return List.copyOf(found);
    }

    static Optional<Path> fileOf(URL url) {
        if (!url.getProtocol().equals("file")) {
            return Optional.empty();
        }
        try {
            return Optional.of(Path.of(url.toURI()));
        } catch (URISyntaxException | IllegalArgumentException e) {
            // File.toURL leaves spaces unescaped, and is still in use.
            return Optional.of(Path.of(url.getPath()));
        }
    }

    private static List<Path> ownEntries(ClassLoader loader) {
        List<Path> entries = new ArrayList<>();
        if (loader instanceof URLClassLoader listed) {
            for (URL url : listed.getURLs()) {
                fileOf(url).ifPresent(entries::add);
            }
        } else if (loader.equals(ClassLoader.getSystemClassLoader())) {
            for (String entry : System.getProperty("java.class.path", "").split(File.pathSeparator, -1)) {
                entries.add(Path.of(entry));
            }
        }
        return entries;
    }

    private static void addWithManifestEntries(Path entry, Set<Path> found) throws IOException {
        if (!Files.exists(entry) || !found.add(entry.toAbsolutePath().normalize()) || Files.isDirectory(entry)) {
            return;
        }
        URI base = entry.toRealPath().toUri();
        for (String reference : manifestClassPath(entry).split("\\s+", -1)) {
            try {
                URI uri = base.resolve(new URI(reference));
                if (!reference.isEmpty() && "file".equals(uri.getScheme())) {
                    addWithManifestEntries(Path.of(uri), found);
                }
            } catch (URISyntaxException | IllegalArgumentException malformed) {
                // The JVM skips such an entry too.
            }
        }
    }

    private static String manifestClassPath(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile(), false)) {
            return Optional.ofNullable(file.getManifest())
                    .map(Manifest::getMainAttributes)
                    .map(attributes -> attributes.getValue(Attributes.Name.CLASS_PATH))
                    .orElse("");
        } catch (ZipException notAJar) {
            return "";
        }
    }
}
