package dev.quickmatch.config;

import java.util.List;

/** The settings of input and output. */
public final class FileKeys {
    private FileKeys() {}

    static List<Setting<?>> all() {
        return List.of();
    }
}
