package dev.quickmatch.shell;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import jdk.jshell.spi.SPIResolutionException;
import org.jspecify.annotations.Nullable;

/** Tells the user what became of a snippet: values on standard output, and trouble on standard error. */
final class Feedback {
    private static final int MAX_COMPILE_ERRORS = 3;

    private final JShell jshell;
    private @Nullable Throwable lastFailure;

    Feedback(JShell jshell) {
        this.jshell = jshell;
    }

    void accepted(List<SnippetEvent> events, boolean atPrompt) {
        for (SnippetEvent event : events) {
            if (event.causeSnippet() != null) {
                reportSideEffect(event);
            } else if (atPrompt || event.snippet().subKind() != Snippet.SubKind.ASSIGNMENT_SUBKIND) {
                reportOwn(event, atPrompt);
            }
        }
    }

    void rejected(List<SnippetEvent> events, InputLine start) {
        events.stream()
                .filter(event -> event.causeSnippet() == null && event.status() == Snippet.Status.REJECTED)
                .flatMap(event -> jshell.diagnostics(event.snippet())
                        .filter(Diag::isError)
                        .map(problem ->
                                ErrorFormatter.of(problem, event.snippet().source(), start)))
                .limit(MAX_COMPILE_ERRORS)
                .forEach(System.err::println);
    }

    void threw(Throwable failure) {
        lastFailure = failure;
        System.err.println(ErrorFormatter.of(failure));
        if (ErrorFormatter.chainOf(failure).stream().anyMatch(SPIResolutionException.class::isInstance)) {
            jshell.snippets()
                    .filter(snippet -> jshell.status(snippet) == Snippet.Status.RECOVERABLE_DEFINED)
                    .forEach(snippet -> System.err.println(unusable((DeclarationSnippet) snippet)));
        }
    }

    void interrupted(InputLine place) {
        System.err.println("Interrupted at " + place + ". Variables and cached data are kept.");
    }

    void unfinished(InputLine start) {
        System.err.println(start + ": error: the input ends before this is complete.");
    }

    String lastTrace() {
        if (lastFailure == null) {
            return "Nothing has been thrown yet.";
        }
        StringWriter trace = new StringWriter();
        lastFailure.printStackTrace(new PrintWriter(trace));
        return trace.toString().stripTrailing();
    }

    /** Such as {@code method twice(int)} or {@code record Point}. */
    static String describe(DeclarationSnippet snippet) {
        if (snippet instanceof MethodSnippet method) {
            return "method " + method.name() + "(" + method.parameterTypes() + ")";
        }
        String kind = snippet instanceof VarSnippet
                ? "variable"
                : snippet.subKind().name().replaceFirst("_.*", "").toLowerCase(Locale.ROOT);
        return kind + " " + snippet.name();
    }

    private void reportOwn(SnippetEvent event, boolean atPrompt) {
        Snippet snippet = event.snippet();
        if (event.value() != null && !event.value().isEmpty()) {
            String name =
                    snippet instanceof VarSnippet variable ? variable.name() : ((ExpressionSnippet) snippet).name();
            System.out.println(name + " ==> " + event.value());
        } else if (atPrompt && snippet instanceof DeclarationSnippet declaration) {
            System.out.println(
                    event.status() == Snippet.Status.VALID
                            ? "Defined " + describe(declaration)
                            : unusable(declaration));
        }
    }

    private void reportSideEffect(SnippetEvent event) {
        if (event.snippet() instanceof VarSnippet variable
                && variable.subKind() != Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
                && event.previousStatus() == Snippet.Status.VALID
                && hasLostItsValue(variable, event)) {
            System.err.println("The variable " + variable.name()
                    + " has lost its value, because a declaration that it depends on has changed. Declare it again.");
        }
    }

    private boolean hasLostItsValue(VarSnippet variable, SnippetEvent event) {
        return event.status() == Snippet.Status.VALID
                ? event.isSignatureChange() && jshell.varValue(variable).equals("null")
                : event.status() == Snippet.Status.RECOVERABLE_NOT_DEFINED;
    }

    private String unusable(DeclarationSnippet snippet) {
        String missing = jshell.unresolvedDependencies(snippet).collect(joining(", "));
        String reason = !missing.isEmpty()
                ? "until you declare " + missing
                : jshell.diagnostics(snippet)
                        .filter(Diag::isError)
                        .map(problem -> problem.getMessage(Locale.ROOT))
                        .collect(joining("; ", "until you mend it: ", ""));
        return "The " + describe(snippet) + " cannot be used " + reason + ".";
    }
}
