package dev.quickmatch.executor;

import dev.quickmatch.net.Address;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an executor's process must know before it reaches the driver, which sends the rest.
 *
 * @param id unique in the application; never reused
 * @param host the name that it listens on, and that the scheduler matches with block locations
 * @param userJars loaded child-first, in this order
 * @param filesRoot the folder in which {@code spark.files} lie under their names
 * @param localDirs where it may make private folders; empty to follow {@code spark.local.dir}. Jars that the driver
 *     sends go to the first, which the cluster manager must then delete.
 * @param logUrl the page under which its stdout and stderr are served, without a scheme: that is the same as the
 *     proxy's
 */
public record ExecutorOptions(
        Address driver,
        String id,
        String host,
        int cores,
        List<Path> userJars,
        Path filesRoot,
        List<Path> localDirs,
        @Nullable String logUrl) {}
