package dev.quickmatch.shell;

import java.util.regex.Pattern;

/** JShell's names. It wraps each snippet in a class such as {@code REPL.$JShell$12B}, whose members are static. */
final class JShellNames {
    private static final String PREFIX = "REPL/$JShell$";
    private static final Pattern WRAPPER = Pattern.compile("(?:REPL[./])?\\$JShell\\$\\d\\w*(\\$)?");

    private JShellNames() {}

    /** Takes a name with slashes, as class files have them. */
    static boolean isShellClass(String className) {
        return className.startsWith(PREFIX);
    }

    static boolean isWrapper(String className) {
        return wrapperOf(className).equals(className);
    }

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
