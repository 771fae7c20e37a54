package dev.quickmatch.config;

import java.util.List;

/** The settings behind {@code --packages}. Only the launcher reads them, before the program starts. */
public final class PackageKeys {
    public static final Setting<List<String>> PACKAGES = new Setting<>(
            "spark.jars.packages",
            "",
            text -> matching(text, "[^:\\s]+:[^:\\s]+:[^:\\s]+", "group:artifact:version"),
            "Maven artifacts to add to spark.jars with their dependencies, each as group:artifact:version.");
    public static final Setting<List<String>> EXCLUDES = new Setting<>(
            "spark.jars.excludes",
            "",
            text -> matching(text, "[^:\\s]+:[^:\\s]+", "group:artifact"),
            "Dependencies of spark.jars.packages to leave out, each as group:artifact. Either part may be *.");
    public static final Setting<List<String>> REPOSITORIES = new Setting<>(
            "spark.jars.repositories", "", Values::list, "URLs of Maven repositories to try before the central one.");
    public static final Setting<String> CENTRAL = new Setting<>(
            "quickmatch.packages.central",
            "https://repo.maven.apache.org/maven2",
            String::strip,
            "The Maven repository that is tried last. Set it to a mirror, or to nothing for none.");
    public static final Setting<String> CACHE = new Setting<>(
            "spark.jars.ivy",
            null,
            String::strip,
            "The folder that keeps the downloads of spark.jars.packages; ~/.quickmatch if unset.");

    /** Refused beside packages, which would otherwise come from repositories that its file may forbid. */
    public static final String IVY_SETTINGS = "spark.jars.ivySettings";

    private PackageKeys() {}

    static List<Setting<?>> all() {
        return List.of(PACKAGES, EXCLUDES, REPOSITORIES, CENTRAL, CACHE);
    }

    private static List<String> matching(String text, String pattern, String form) {
        List<String> items = Values.list(text);
        for (String item : items) {
            if (!item.matches(pattern)) {
                throw new IllegalArgumentException("expected " + form + ", not " + item);
            }
        }
        return items;
    }
}
