package dev.quickmatch.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Looks at the folder of a save. */
final class SavedFolder {
    private SavedFolder() {}

    /** What a finished save holds, in order. */
    static List<String> whole(int partitions) {
        return Stream.concat(
                        Stream.of("_SUCCESS"), IntStream.range(0, partitions).mapToObj("part-%05d"::formatted))
                .toList();
    }

    /** In order, without the checksum that Hadoop may keep beside each file. */
    static List<String> names(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.map(entry -> entry.getFileName().toString())
                    .filter(name -> !name.matches("\\..*\\.crc"))
                    .sorted()
                    .toList();
        }
    }

    /** The part files at any depth, published or not. Nothing may be moving them. */
    static long attemptsAtParts(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(path -> path.getFileName().toString().startsWith("part-"))
                    .count();
        }
    }
}
