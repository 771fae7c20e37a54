package dev.quickmatch.executor;

import java.nio.file.Path;

/** Where this JVM keeps {@code spark.files}. It is static because {@code SparkFiles} is. */
public final class FilesRoot {
    private static volatile Path root = Path.of("");

    private FilesRoot() {}

    public static Path get() {
        return root.toAbsolutePath();
    }

    public static void set(Path folder) {
        root = folder;
    }
}
