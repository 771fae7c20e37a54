package dev.quickmatch.shell;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The terminal, with editing, history and completion. Its prompt has the number of the line, as errors name it. */
final class Prompt implements AutoCloseable {
    private static final String HISTORY_FILE = ".quickmatch_history";

    private final Terminal terminal;
    private final LineReader reader;
    private InputLine place = new InputLine(InputLine.STANDARD_INPUT, 1);

    /** @param onInterrupt what Ctrl-C does while no line is being edited */
    Prompt(Interpreter interpreter, Runnable onInterrupt) throws IOException {
        terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .ffm(false)
                // Asking the terminal about them would swallow what was typed while the shell started.
                .graphemeCluster(false)
                .build();
        terminal.handle(Terminal.Signal.INT, signal -> onInterrupt.run());
        JavaSyntax syntax = new JavaSyntax(interpreter);
        reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .parser(syntax)
                .completer(syntax)
                // Exclamation marks and backslashes are Java's.
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, true)
                .option(LineReader.Option.AUTO_FRESH_LINE, true)
                .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P ...> ")
                .build();
        historyFile().ifPresent(file -> reader.setVariable(LineReader.HISTORY_FILE, file));
    }

    /** Waits until the text is complete. Empty after Ctrl-D. */
    Optional<Entry> next() {
        while (true) {
            try {
                Entry entry = new Entry(reader.readLine(place + "> "), place);
                if (!entry.text().isBlank()) {
                    place = place.after(entry.text() + "\n");
                    return Optional.of(entry);
                }
            } catch (UserInterruptException e) {
                // Ctrl-C drops what was being typed.
            } catch (EndOfFileException e) {
                return Optional.empty();
            }
        }
    }

    /** Only its owner may read it, since lines can hold passwords. */
    private static Optional<Path> historyFile() {
        Path file = Path.of(
                Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home")), HISTORY_FILE);
        try {
            return Optional.of(Files.createFile(
                    file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))));
        } catch (FileAlreadyExistsException e) {
            return Optional.of(file).filter(Files::isWritable);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        terminal.close();
    }
}
