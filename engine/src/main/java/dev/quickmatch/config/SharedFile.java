package dev.quickmatch.config;

import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One item of {@code spark.files}, {@code spark.archives} or {@code spark.jars}.
 *
 * @param location a local path, or a URI of a file system
 * @param name what the program calls it: the alias after {@code #}, or else the file's own name
 */
public record SharedFile(String location, String name) {
    private static final Pattern LOCAL_SCHEME = Pattern.compile("(?:file|local):(?://(?=/))?(/.*)", Pattern.DOTALL);
    private static final Pattern OTHER_SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*", Pattern.DOTALL);

    public static SharedFile parse(String item) {
        int hash = item.lastIndexOf('#');
        boolean aliased = hash > item.lastIndexOf('/') && hash > 0;
        String location = aliased ? item.substring(0, hash) : item;
        Matcher local = LOCAL_SCHEME.matcher(location);
        if (local.matches()) {
            location = unescaped(local.group(1));
        }
        String trimmed = location.replaceFirst("/+$", "");
        String name = aliased ? item.substring(hash + 1) : trimmed.substring(trimmed.lastIndexOf('/') + 1);
        if (name.isEmpty() || name.equals(".") || name.equals("..")) {
            throw new UsageException("\"" + item + "\" names no file. Write a path, or path#alias.");
        }
        return new SharedFile(location, name);
    }

    /** Whether an item is a {@code local:} URI, which says that every node has the file and nothing need be shipped. */
    public static boolean isOnEveryNode(String item) {
        return item.startsWith("local:/");
    }

    /** The names that {@code SparkFiles.get} knows from the start. */
    public static List<String> names(Settings settings) {
        return Stream.concat(settings.get(Keys.FILES).stream(), settings.get(Keys.ARCHIVES).stream())
                .map(item -> parse(item).name())
                .distinct()
                .toList();
    }

    /** The file on this machine, unless the location is on another file system. */
    public Optional<Path> localPath() {
        return OTHER_SCHEME.matcher(location).matches()
                ? Optional.empty()
                : Optional.of(Path.of(location).toAbsolutePath());
    }

    /** People write {@code file:} URIs both with and without percent escapes. */
    private static String unescaped(String path) {
        try {
            URI uri = new URI(path);
            return uri.getRawPath().equals(path) ? uri.getPath() : path;
        } catch (URISyntaxException e) {
            return path;
        }
    }
}
