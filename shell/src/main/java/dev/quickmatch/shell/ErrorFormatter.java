package dev.quickmatch.shell;

import static java.util.stream.Collectors.joining;

import dev.quickmatch.driver.application.FailureReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import jdk.jshell.Diag;
import org.apache.spark.SparkException;

/** Errors in a few lines: what happened, and at which of the lines that were typed. */
final class ErrorFormatter {
    private static final int MAX_MESSAGE_LINES = 6;
    private static final int MAX_FRAMES = 5;

    private ErrorFormatter() {}

    /** The compiler's complaint, with the line of the source marked. */
    static String of(Diag problem, String source, InputLine start) {
        String message = problem.getMessage(Locale.ROOT)
                .lines()
                .filter(line -> !line.strip().matches("location: class\\s*"))
                .limit(MAX_MESSAGE_LINES)
                .collect(joining("\n"));
        if (problem.getPosition() == Diag.NOPOS) {
            return start + ": error: " + message;
        }
        int at = (int) Math.max(0, Math.min(problem.getPosition(), source.length()));
        int lineStart = source.lastIndexOf('\n', at - 1) + 1;
        String line = source.substring(lineStart).lines().findFirst().orElse("");
        return start.after(source.substring(0, at)) + ": error: " + message + "\n" + line + "\n"
                + source.substring(lineStart, at).replaceAll("[^\t]", " ") + "^";
    }

    /** The message, the root cause, and the frames in the shell's code, an executor's before the driver's. */
    static String of(Throwable failure) {
        List<Throwable> chain = chainOf(failure);
        Throwable root = chain.get(chain.size() - 1);
        List<String> lines = new ArrayList<>();
        String message = failure instanceof SparkException
                ? String.valueOf(failure.getMessage())
                : FailureReport.summary(failure);
        message.lines().limit(MAX_MESSAGE_LINES).forEach(lines::add);
        String cause = FailureReport.summary(root).lines().findFirst().orElse("");
        boolean saysItAll = message.startsWith("Task not serializable")
                || message.equals(root.getMessage())
                || String.join("\n", lines).contains(cause);
        if (chain.size() > 1 && !saysItAll) {
            lines.add("Caused by: " + cause);
        }
        Stream.of(root, failure)
                .flatMap(thrown -> Stream.of(thrown.getStackTrace()))
                .filter(frame -> WrapperNames.isShellClass(WrapperNames.internal(frame.getClassName()))
                        && frame.getLineNumber() > 0)
                .map(ErrorFormatter::describe)
                .distinct()
                .limit(MAX_FRAMES)
                .forEach(frame -> lines.add("    at " + frame));
        return WrapperNames.withoutWrappers(String.join("\n", lines));
    }

    /** The failure and its causes. */
    static List<Throwable> chainOf(Throwable failure) {
        List<Throwable> chain = new ArrayList<>();
        for (Throwable next = failure; next != null && !chain.contains(next); next = next.getCause()) {
            chain.add(next);
        }
        return chain;
    }

    private static String describe(StackTraceElement frame) {
        String place = frame.getFileName() + ":" + frame.getLineNumber();
        String method = frame.getMethodName();
        if (WrapperNames.runsTheLine(method) || method.startsWith("lambda$") || method.startsWith("$anonfun$")) {
            return place;
        }
        boolean inClass = !WrapperNames.isWrapper(WrapperNames.internal(frame.getClassName()));
        return (inClass ? frame.getClassName() + "." : "") + method + " (" + place + ")";
    }
}
