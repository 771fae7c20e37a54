package dev.quickmatch.launcher;

import dev.quickmatch.config.Settings;
import java.nio.file.Path;
import java.util.List;

/** The work behind {@code --packages}, which the module {@code packages} does. */
public interface PackageResolver {
    /**
     * Fetches the artifacts of {@code spark.jars.packages} and what they need at run time. Throws {@code UsageException}
     * if it cannot.
     *
     * @return their jars on this machine, in the order of a class path
     */
    List<Path> resolve(Settings settings);
}
