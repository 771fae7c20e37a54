package dev.quickmatch.yarn.am;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * References to environment variables in a user's text: {@code $NAME}, <code>${NAME}</code> and YARN's
 * <code>{{NAME}}</code>. One that names no variable of the environment stays as written. Nothing in the text is ever run.
 */
public final class VariableReferences {
    /** Defines what the words of {@link #word} call. Bash's own variables, such as RANDOM, are not the container's. */
    static final String SETUP = "qm_exported=$'\\n'$(compgen -e)$'\\n' && qm_value() { "
            + "if [[ $qm_exported == *$'\\n'$1$'\\n'* ]]; then printf %s \"${!1}\"; else printf %s \"$2\"; fi; }";

    /** The NodeManager replaces it with the container's log folder. */
    static final String LOG_DIR = "<LOG_DIR>";

    private static final String NAME = "([A-Za-z]\\w*)";
    private static final Pattern REFERENCE =
            Pattern.compile("\\$" + NAME + "|\\$\\{" + NAME + "}|\\{\\{" + NAME + "}}|" + LOG_DIR);

    private VariableReferences() {}

    static boolean occurIn(String text) {
        return REFERENCE.matcher(text).find();
    }

    /** One word of a container's script, in which the container fills in the references. */
    static String word(String text) {
        StringBuilder word = new StringBuilder();
        int end = 0;
        for (Matcher found = REFERENCE.matcher(text); found.find(); end = found.end()) {
            if (found.start() > end) {
                word.append(ShellQuoting.word(text.substring(end, found.start())));
            }
            String name = nameOf(found);
            word.append(
                    name == null
                            ? "'" + LOG_DIR + "'"
                            : "\"$(qm_value " + name + " " + ShellQuoting.word(found.group()) + ")\"");
        }
        return end > 0 && end == text.length() ? word.toString() : word + ShellQuoting.word(text.substring(end));
    }

    /** The text with the references filled in on this machine. */
    public static String filledIn(String text, Map<String, String> environment) {
        return REFERENCE.matcher(text).replaceAll(found -> {
            String name = nameOf(found);
            return Matcher.quoteReplacement(
                    name == null ? found.group() : environment.getOrDefault(name, found.group()));
        });
    }

    private static @Nullable String nameOf(MatchResult found) {
        return found.group(1) != null ? found.group(1) : found.group(2) != null ? found.group(2) : found.group(3);
    }
}
