package dev.quickmatch.launcher;

import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;

/** Turns the items of {@code --jars} and {@code --files} into ones that mean the same from any folder. */
final class FileList {
    private FileList() {}

    /**
     * Checks local files, makes their paths absolute and expands wildcards in their names. Files on other file systems
     * stay as they are.
     *
     * @param kind what a message calls one item
     */
    static List<String> resolve(String kind, List<String> items) {
        List<String> resolved = new ArrayList<>();
        for (String item : items) {
            Optional<Path> local = SharedFile.parse(item).localPath();
            if (local.isPresent() && !Files.exists(local.get()) && isPattern(local.get())) {
                for (Path match : matches(kind, local.get())) {
                    resolved.add(item(checked(kind, match), String.valueOf(match.getFileName())));
                }
            } else {
                resolved.add(resolveOne(kind, item));
            }
        }
        return resolved.stream().distinct().toList();
    }

    /** The same for one item, without wildcards. */
    static String resolveOne(String kind, String item) {
        SharedFile file = SharedFile.parse(item);
        Optional<Path> local = file.localPath();
        return local.isPresent() ? item(checked(kind, local.get()), file.name()) : item;
    }

    private static Path checked(String kind, Path path) {
        if (!Files.exists(path)) {
            throw new UsageException("The " + kind + " " + path + " does not exist.");
        }
        if (Files.isDirectory(path)) {
            throw new UsageException("The " + kind + " " + path + " is a folder. Name the files in it.");
        }
        if (!Files.isReadable(path)) {
            throw new UsageException("The " + kind + " " + path + " is not readable by this user.");
        }
        return path;
    }

    /** A comma would split the list and a hash would start an alias, so such a path is written as a URI. */
    private static String item(Path path, String name) {
        String location = path.toString();
        if (location.contains(",") || location.contains("#")) {
            location = path.toUri().toString().replace(",", "%2C");
        }
        return name.equals(String.valueOf(path.getFileName())) ? location : location + "#" + name;
    }

    private static boolean isPattern(Path path) {
        return String.valueOf(path.getFileName()).matches("(?s).*[*?\\[].*");
    }

    private static List<Path> matches(String kind, Path pattern) {
        List<Path> matches = new ArrayList<>();
        Path folder = pattern.getParent();
        if (folder != null && Files.isDirectory(folder)) {
            try (DirectoryStream<Path> entries =
                    Files.newDirectoryStream(folder, String.valueOf(pattern.getFileName()))) {
                entries.forEach(matches::add);
            } catch (IOException | PatternSyntaxException e) {
                throw new UsageException("Cannot list " + pattern + ": " + e, e);
            }
        }
        matches.removeIf(Files::isDirectory);
        if (matches.isEmpty()) {
            throw new UsageException("No " + kind + " matches " + pattern + ".");
        }
        Collections.sort(matches);
        return matches;
    }
}
