package dev.quickmatch.shell;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import jdk.jshell.SourceCodeAnalysis.SnippetWrapper;

/** Leads from the lines of one wrapper's source to the lines that were typed. Overloaded methods share a wrapper. */
final class SourceMap implements SourceLines {
    private record Span(int firstLine, int lastLine) {}

    /** By the line of the wrapper on which each starts. */
    private final NavigableMap<Integer, Span> snippets = new TreeMap<>();

    private String file = InputLine.STANDARD_INPUT;

    void add(SnippetWrapper snippet, InputLine start) {
        file = start.file();
        snippets.put(
                startIn(snippet),
                new Span(start.line(), start.after(snippet.source().strip()).line()));
    }

    @Override
    public String file() {
        return file;
    }

    @Override
    public int lineOf(int wrapperLine) {
        Map.Entry<Integer, Span> snippet =
                snippets.floorKey(wrapperLine) != null ? snippets.floorEntry(wrapperLine) : snippets.firstEntry();
        if (snippet == null) {
            return 0;
        }
        Span span = snippet.getValue();
        return Math.min(span.lastLine(), span.firstLine() + Math.max(0, wrapperLine - snippet.getKey()));
    }

    /** JShell takes a declaration apart and blanks comments, but keeps the code in one piece. So the end is sure. */
    private static int startIn(SnippetWrapper snippet) {
        String source = snippet.source();
        String wrapped = snippet.wrapped();
        int whole = wrapped.lastIndexOf(source.strip());
        if (whole >= 0) {
            return 1 + InputLine.lineBreaksIn(wrapped.substring(0, whole));
        }
        for (int at = source.length() - 1; at >= 0; at--) {
            char character = source.charAt(at);
            int there = Character.isJavaIdentifierPart(character) ? snippet.sourceToWrappedPosition(at) : 0;
            if (there > 0 && there < wrapped.length() && wrapped.charAt(there) == character) {
                return 1
                        + InputLine.lineBreaksIn(wrapped.substring(0, there))
                        - InputLine.lineBreaksIn(source.substring(0, at));
            }
        }
        return 0;
    }
}
