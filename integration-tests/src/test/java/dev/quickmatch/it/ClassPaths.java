package dev.quickmatch.it;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Class paths other than the tests' own. */
final class ClassPaths {
    private ClassPaths() {}

    static List<Path> split(String classPath) {
        return Stream.of(classPath.split(File.pathSeparator, -1)).map(Path::of).toList();
    }

    static String join(List<Path> entries) {
        return entries.stream().map(Path::toString).collect(joining(File.pathSeparator));
    }

    /** Sees these entries and the JDK. */
    static URLClassLoader isolated(List<Path> entries) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path entry : entries) {
            urls.add(entry.toUri().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
