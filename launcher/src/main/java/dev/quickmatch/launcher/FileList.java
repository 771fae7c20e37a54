package dev.quickmatch.launcher;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;

/**
 * Turns the items of {@code --jars}, {@code --files} and {@code --archives} into ones that each name one file, and mean
 * the same from any folder. In each method, {@code kind} is what a message calls one item.
 */
record FileList(Settings settings, boolean inClusterMode) {

    /** Expands wildcards, checks the files on this machine, and makes their paths absolute. */
    List<String> resolve(String kind, List<String> items) {
        List<String> resolved = new ArrayList<>();
        for (String item : items) {
            SharedFile file = SharedFile.parse(item);
            if (isPattern(file.location())
                    && file.localPath().filter(Files::exists).isEmpty()) {
                resolved.addAll(expand(kind, item));
            } else {
                resolved.add(resolveOne(kind, item));
            }
        }
        return resolved.stream().distinct().toList();
    }

    /** The same for one item, without wildcards. */
    String resolveOne(String kind, String item) {
        if (!isHere(item)) {
            return item;
        }
        SharedFile file = SharedFile.parse(item);
        Path path = file.localPath().orElseThrow();
        if (!Files.exists(path)) {
            throw new UsageException("The " + kind + " " + path + " does not exist.");
        }
        if (!Files.isReadable(path)) {
            throw new UsageException("The " + kind + " " + path + " is not readable by this user.");
        }
        if (SharedFile.isOnEveryNode(item)) {
            return item;
        }
        if (Files.isDirectory(path)) {
            throw new UsageException("The " + kind + " " + path + " is a folder. Name the files in it.");
        }
        return item(path) + (file.name().equals(String.valueOf(path.getFileName())) ? "" : "#" + file.name());
    }

    /** Whether the file must be on this machine. A {@code local:} one need only be where the driver runs. */
    boolean isHere(String item) {
        return SharedFile.parse(item).localPath().isPresent() && !(inClusterMode && SharedFile.isOnEveryNode(item));
    }

    /** A comma would split the list and a hash would start an alias, so such a path is written as a URI. */
    static String item(Path path) {
        String location = path.toString();
        return location.contains(",") || location.contains("#")
                ? path.toUri().toString().replace(",", "%2C")
                : location;
    }

    private List<String> expand(String kind, String item) {
        SharedFile file = SharedFile.parse(item);
        Optional<Path> local = file.localPath();
        String scheme = SharedFile.isOnEveryNode(item) ? "local:" : "";
        List<String> matches = local.isEmpty()
                ? RemoteFiles.matching(file.location(), settings)
                : matching(local.get()).stream()
                        .map(match -> resolveOne(kind, scheme + item(match)))
                        .toList();
        if (matches.isEmpty()) {
            throw new UsageException(
                    "No " + kind + " matches " + local.map(Path::toString).orElse(file.location()) + ".");
        }
        if (!item.endsWith("#" + file.name())) {
            return matches;
        }
        if (matches.size() > 1) {
            throw new UsageException(item + " matches " + matches.size() + " files, and an alias can name only one.");
        }
        return List.of(matches.get(0) + "#" + file.name());
    }

    private static boolean isPattern(String text) {
        return !text.matches("https?://.*") && text.chars().anyMatch(c -> "*?[".indexOf(c) >= 0);
    }

    /** In order. Any part of the absolute path may be a pattern. */
    private static List<Path> matching(Path pattern) {
        List<Path> found = List.of(pattern.getRoot());
        for (Path part : pattern) {
            List<Path> deeper = new ArrayList<>();
            for (Path folder : found) {
                if (!isPattern(part.toString()) || Files.exists(folder.resolve(part))) {
                    deeper.add(folder.resolve(part));
                } else if (Files.isDirectory(folder)) {
                    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, part.toString())) {
                        entries.forEach(deeper::add);
                    } catch (IOException | PatternSyntaxException e) {
                        throw new UsageException("Cannot list " + pattern + ": " + e, e);
                    }
                }
            }
            found = deeper;
        }
        return found.stream().filter(Files::isRegularFile).sorted().toList();
    }
}
