package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * Gets text through a NodeManager unchanged. It first rewrites double braces and {@code <LOG_DIR>}, and then pastes the
 * text between double quotes in a bash script: {@code export NAME="value"} and {@code exec /bin/bash -c "command"}.
 */
final class ShellQuoting {
    private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]+");

    private ShellQuoting() {}

    /** One word of a script, spelt only with characters that the NodeManager leaves alone. */
    static String word(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        StringBuilder word = new StringBuilder("$'");
        for (byte b : text.getBytes(UTF_8)) {
            if (b >= ' ' && b <= '~' && "'\\{}<".indexOf(b) < 0) {
                word.append((char) b);
            } else {
                word.append("\\x").append(HexFormat.of().toHexDigits(b));
            }
        }
        return word.append('\'').toString();
    }

    /** A script as a launch context's command. */
    static String command(String script) {
        return script.replaceAll("[\\\\\"$`]", "\\\\$0");
    }

    /** A variable's value. Plain ones stay as they are, since the NodeManager reads some of them itself. */
    static String value(String text) {
        return PLAIN.matcher(text).matches() ? text : '"' + word(text) + '"';
    }
}
