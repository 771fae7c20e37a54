package dev.quickmatch.shell;

/** A line of input. Call sites and stack traces name it, as they would a line of a source file. */
record InputLine(String file, int line) {
    /** What is typed or piped in counts as one file of this name. */
    static final String STANDARD_INPUT = "shell";

    /** Where the text ends, if it starts here. */
    InputLine after(String text) {
        return new InputLine(file, line + lineBreaksIn(text));
    }

    static int lineBreaksIn(String text) {
        return (int) text.chars().filter(c -> c == '\n').count();
    }

    @Override
    public String toString() {
        return file + ":" + line;
    }
}
