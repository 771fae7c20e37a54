package dev.quickmatch.it;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;

/** Real text, and what {@code jobs.CountWords} must make of it. */
final class Licence {
    private Licence() {}

    static List<String> lines() throws IOException {
        return Files.readAllLines(Checkout.ROOT.resolve("LICENSE"));
    }

    static List<String> wordCounts() throws IOException {
        return lines().stream()
                .flatMap(line -> Arrays.stream(line.split(" ", -1)))
                .collect(groupingBy(word -> word, counting()))
                .entrySet()
                .stream()
                .map(count -> count.getKey() + " " + count.getValue())
                .toList();
    }
}
