package dev.quickmatch.shell;

import java.util.List;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.EOFError;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;

/** What JLine must know of Java: whether Enter ends the input, and how the name at the cursor may go on. */
final class JavaSyntax implements Parser, Completer {
    private final Interpreter interpreter;

    JavaSyntax(Interpreter interpreter) {
        this.interpreter = interpreter;
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && !Entry.isCommand(line) && !interpreter.isComplete(line)) {
            throw new EOFError(-1, cursor, "The Java is not complete");
        }
        int start = cursor;
        while (start > 0 && Character.isJavaIdentifierPart(line.charAt(start - 1))) {
            start--;
        }
        return new Line(line, cursor, line.substring(start == 1 && line.startsWith("/") ? 0 : start, cursor));
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        Stream<String> names = line.word().startsWith("/")
                ? Repl.COMMANDS.stream()
                : interpreter.completions(line.line(), line.cursor());
        names.distinct()
                .filter(name -> name.startsWith(line.word()))
                .forEach(name -> candidates.add(new Candidate(name, name, null, null, null, null, false)));
    }

    /** Only the word before the cursor matters, and nothing in it is quoted. */
    private record Line(String line, int cursor, String word) implements CompletingParsedLine {
        @Override
        public int wordCursor() {
            return word.length();
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word);
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return word.length();
        }

        @Override
        public int rawWordLength() {
            return word.length();
        }
    }

    @Override
    public boolean isEscapeChar(char character) {
        return false;
    }
}
