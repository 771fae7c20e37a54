package dev.quickmatch.shell;

import java.util.regex.Pattern;

/** What is run in one go: a command, or Java up to a line's end at which it is complete. */
record Entry(String text, InputLine start) {
    private static final Pattern COMMAND = Pattern.compile("\\s*/[a-z?]");

    static boolean isCommand(CharSequence text) {
        return COMMAND.matcher(text).lookingAt();
    }
}
