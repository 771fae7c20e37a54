package org.apache.spark;

import dev.quickmatch.executor.FilesRoot;
import java.io.File;

/** Finds the files given with {@code --files}, on the driver and on executors. */
public final class SparkFiles {
    private SparkFiles() {}

    /** Returns the absolute path of a file, given its name or alias. */
    public static String get(String name) {
        return new File(getRootDirectory(), name).getAbsolutePath();
    }

    public static String getRootDirectory() {
        return FilesRoot.get().toString();
    }
}
