package dev.quickmatch.config;

import java.util.List;

/** The settings that only the YARN modules read. */
public final class YarnKeys {
    public static final Setting<String> QUEUE =
            new Setting<>("spark.yarn.queue", "default", String::strip, "The YARN queue.");

    private YarnKeys() {}

    static List<Setting<?>> all() {
        return List.of(QUEUE);
    }
}
