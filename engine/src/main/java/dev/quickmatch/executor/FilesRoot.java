package dev.quickmatch.executor;

import java.nio.file.Path;
import java.util.function.Supplier;

/** Where this JVM keeps the application's files. It is static because {@code SparkFiles} is. */
public final class FilesRoot {
    private static volatile Supplier<Path> root = () -> Path.of("");

    private FilesRoot() {}

    public static Path get() {
        return root.get().toAbsolutePath();
    }

    /** Takes a supplier, since most programs have no files, and the folder is made on first use. */
    public static void set(Supplier<Path> folder) {
        root = folder;
    }
}
