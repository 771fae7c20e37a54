package dev.quickmatch.config;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The kinds of {@code spark.archives}: those that a NodeManager unpacks, which it tells by the end of the name. */
public enum ArchiveFormat {
    ZIP(".zip"),
    JAR(".jar"),
    TAR(".tar"),
    TAR_GZ(".tar.gz"),
    TGZ(".tgz");

    private final String suffix;

    ArchiveFormat(String suffix) {
        this.suffix = suffix;
    }

    /** Throws {@link UsageException} for a name that tells none. */
    public static ArchiveFormat of(SharedFile archive) {
        for (ArchiveFormat format : values()) {
            if (archive.location().toLowerCase(Locale.ROOT).endsWith(format.suffix)) {
                return format;
            }
        }
        throw new UsageException(
                "The archive " + archive.location() + " cannot be unpacked: its name must end in one of "
                        + Arrays.stream(values()).map(ArchiveFormat::suffix).collect(Collectors.joining(", "))
                        + ". To ship it as it is, use --files.");
    }

    public String suffix() {
        return suffix;
    }
}
