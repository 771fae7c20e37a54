package dev.quickmatch.shell;

import java.util.regex.Pattern;

/**
 * The names of the classes in which a compiler wraps what was typed. JShell's are such as {@code REPL.$JShell$12B}, and
 * Scala's such as {@code $line12.$read$$iw$}. Their variables are static fields.
 */
final class WrapperNames {
    private static final String PREFIX = "REPL/$JShell$";
    private static final Pattern WRAPPER = Pattern.compile(
            "(?:(?:REPL[./])?\\$JShell\\$\\d\\w*|\\$line\\d+[./]\\$read(?:\\$\\$iw)*(?:\\$(?!\\w))?)(\\$)?");
    private static final String SCALA_PREFIX = "$line";
    private static final Pattern SCALA_WRAPPER = Pattern.compile("\\$line\\d+/\\$read\\$(\\$iw\\$)+");

    private WrapperNames() {}

    /** Takes a name with slashes, as class files have them. */
    static boolean isShellClass(String className) {
        return className.startsWith(PREFIX) || className.startsWith(SCALA_PREFIX);
    }

    static boolean isWrapper(String className) {
        return className.startsWith(PREFIX) ? wrapperOf(className).equals(className) : isScalaWrapper(className);
    }

    static boolean isScalaWrapper(String className) {
        return SCALA_WRAPPER.matcher(className).matches();
    }

    /** Only for JShell's classes. */
    static String wrapperOf(String className) {
        int end = className.indexOf('$', PREFIX.length());
        return end < 0 ? className : className.substring(0, end);
    }

    /** Whether this method of a wrapper is the one that runs the line, or a part of that. */
    static boolean runsTheLine(String method) {
        return method.startsWith("do_it$");
    }

    static String internal(String className) {
        return className.replace('.', '/');
    }

    static String binary(String className) {
        return className.replace('/', '.');
    }

    /** The text, with classes named as the user typed them. */
    static String withoutWrappers(String text) {
        return WRAPPER.matcher(text).replaceAll(match -> match.group(1) == null ? "the shell" : "");
    }
}
