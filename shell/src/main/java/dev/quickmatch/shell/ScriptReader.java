package dev.quickmatch.shell;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Splits a file, a pipe or pasted text into entries. Semicolons at the ends of lines may be left out. */
final class ScriptReader {
    /** How no statement starts. Such a line continues the one before, although that looked complete. */
    private static final Pattern CONTINUATION =
            Pattern.compile("\\s*(\\.\\D|[?:*]|&&|\\|\\||[-+/]\\s|(else|catch|finally)\\b)");

    private static final Pattern NO_CODE = Pattern.compile("\\s*(//.*)?");

    private final BufferedReader in;
    private final Predicate<String> isComplete;
    private final Queue<String> ahead = new ArrayDeque<>();
    private InputLine place;

    ScriptReader(BufferedReader in, InputLine start, Predicate<String> isComplete) {
        this.in = in;
        this.place = start;
        this.isComplete = isComplete;
    }

    /** Empty at the end. The last entry may be incomplete. */
    Optional<Entry> next() throws IOException {
        StringBuilder text = new StringBuilder();
        while (!ahead.isEmpty() || readAhead()) {
            text.append(ahead.remove()).append('\n');
            if (Entry.isCommand(text) || (isComplete.test(text.toString()) && (hasNoCode(text) || !goesOn()))) {
                break;
            }
        }
        Entry entry = new Entry(text.toString(), place);
        place = place.after(entry.text());
        return text.isEmpty() ? Optional.empty() : Optional.of(entry);
    }

    /** Looks only at what has arrived, since a program at the other end of a pipe may be waiting for the answer. */
    private boolean goesOn() throws IOException {
        while (ahead.stream().allMatch(ScriptReader::hasNoCode)) {
            if (!in.ready() || !readAhead()) {
                return false;
            }
        }
        return ahead.stream().anyMatch(line -> CONTINUATION.matcher(line).lookingAt());
    }

    private static boolean hasNoCode(CharSequence line) {
        return NO_CODE.matcher(line.toString().strip()).matches();
    }

    private boolean readAhead() throws IOException {
        String line = in.readLine();
        return line != null && ahead.add(line);
    }
}
