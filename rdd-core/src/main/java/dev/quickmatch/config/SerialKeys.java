package dev.quickmatch.config;

import java.util.List;

/** The settings of serialisation and compression. */
public final class SerialKeys {
    private SerialKeys() {}

    static List<Setting<?>> all() {
        return List.of();
    }
}
