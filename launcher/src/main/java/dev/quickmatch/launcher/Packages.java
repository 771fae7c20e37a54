package dev.quickmatch.launcher;

import dev.quickmatch.config.PackageKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;

/** Runs the {@link PackageResolver} in a class loader of its own, so that no driver or executor sees Maven's classes. */
final class Packages {
    /** {@code bin/common.sh} builds it for the first job that needs it. */
    static final String MODULE = "packages";

    private Packages() {}

    static boolean areAskedFor(Settings settings) {
        return !settings.values().getOrDefault(PackageKeys.PACKAGES.key(), "").isBlank();
    }

    static List<Path> resolve(Settings settings) {
        if (!areAskedFor(settings)) {
            return List.of();
        }
        if (settings.values().containsKey(PackageKeys.IVY_SETTINGS)) {
            throw new UsageException("Quickmatch does not support spark.jars.ivySettings. Name the repositories with "
                    + "--repositories, and a mirror with " + PackageKeys.CENTRAL.key() + ".");
        }
        String jars = System.getenv().getOrDefault("QUICKMATCH_PACKAGES_CLASS_PATH", "");
        try (URLClassLoader loader = new URLClassLoader(classPath(jars), Packages.class.getClassLoader())) {
            return ServiceLoader.load(PackageResolver.class, loader)
                    .findFirst()
                    .orElseThrow(() -> new IOException("its jar is missing"))
                    .resolve(settings);
        } catch (IOException e) {
            throw new UsageException("--packages needs the resolver that bin/spark-submit brings: " + e, e);
        }
    }

    private static URL[] classPath(String text) throws IOException {
        List<URL> jars = new ArrayList<>();
        for (String jar : text.split(File.pathSeparator, -1)) {
            jars.add(Path.of(jar).toUri().toURL());
        }
        return jars.toArray(URL[]::new);
    }
}
