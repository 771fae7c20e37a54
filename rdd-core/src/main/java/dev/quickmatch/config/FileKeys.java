package dev.quickmatch.config;

import java.util.List;

/** The settings of input and output. */
public final class FileKeys {
    public static final Setting<Boolean> CHECK_OUTPUT = new Setting<>(
            "spark.hadoop.validateOutputSpecs",
            "true",
            Values::bool,
            "Whether a save first checks its output, and so refuses a folder that exists.");

    private FileKeys() {}

    static List<Setting<?>> all() {
        return List.of(CHECK_OUTPUT);
    }
}
