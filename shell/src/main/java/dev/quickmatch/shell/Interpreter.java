package dev.quickmatch.shell;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.shell.tasks.Slot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.VarSnippet;
import org.apache.spark.api.java.JavaSparkContext;

/** Compiles and runs Java, a snippet at a time. One thread uses it, and any may {@link #interrupt} it. */
final class Interpreter implements AutoCloseable {
    /** The single imports resolve names that two packages have, in Spark's favour. */
    private static final List<String> IMPORTS = List.of(
            "java.io.*",
            "java.math.*",
            "java.nio.file.*",
            "java.time.*",
            "java.util.*",
            "java.util.function.*",
            "java.util.regex.*",
            "java.util.stream.*",
            "org.apache.spark.*",
            "org.apache.spark.api.java.*",
            "org.apache.spark.api.java.Optional",
            "org.apache.spark.api.java.function.*",
            "org.apache.spark.api.java.function.DoubleFunction",
            "org.apache.spark.api.java.function.Function",
            "org.apache.spark.broadcast.Broadcast",
            "org.apache.spark.storage.StorageLevel",
            "org.apache.spark.util.*",
            "scala.Tuple2",
            "scala.Tuple3");

    private static final Pattern MEMBER_OF_CONTEXT = Pattern.compile("(?<![\\w.])sc\\.\\w*$");

    private final ShellClasses classes;
    private final SnippetRunner runner;
    private final ShellExecutionControl execution;
    private final JShell jshell;
    private final SourceCodeAnalysis analysis;
    private final Feedback feedback;
    private final Slot context;
    private final Map<Snippet, InputLine> places = new HashMap<>();
    private InputLine current = new InputLine(InputLine.STANDARD_INPUT, 0);
    private int values;

    /** Makes the imports, and declares {@code sc}. */
    Interpreter(ShellClasses classes) {
        this.classes = classes;
        runner = new SnippetRunner(classes);
        execution = new ShellExecutionControl(classes, runner, this::publish);
        jshell = JShell.builder()
                .executionEngine(execution, Map.of())
                .tempVariableNameGenerator(this::nextValueName)
                .build();
        jshell.addToClasspath(Startup.classPathOf(classes));
        analysis = jshell.sourceCodeAnalysis();
        feedback = new Feedback(jshell);
        IMPORTS.forEach(name -> jshell.eval("import " + name + ";"));
        Snippet sc = jshell.eval("JavaSparkContext sc;").get(0).snippet();
        context = requireNonNull(classes.variable(wrapperOf(sc), "sc"));
    }

    void setContext(JavaSparkContext sc) {
        context.set(sc);
    }

    JShell jshell() {
        return jshell;
    }

    Feedback feedback() {
        return feedback;
    }

    /** Whether the text could end here. */
    boolean isComplete(String text) {
        for (String rest = text; !rest.isBlank(); ) {
            SourceCodeAnalysis.CompletionInfo first = analysis.analyzeCompletion(rest);
            if (!first.completeness().isComplete()) {
                return first.completeness() == SourceCodeAnalysis.Completeness.EMPTY;
            }
            rest = first.remaining();
        }
        return true;
    }

    /**
     * Runs the entry's snippets until one fails, reports on them, and returns whether all succeeded.
     *
     * @param atPrompt whether to show every value and declaration, or only values that end without a semicolon
     */
    boolean run(Entry entry, boolean atPrompt) {
        runner.reset();
        current = entry.start();
        for (String rest = entry.text(); !rest.isBlank(); ) {
            current = current.after(
                    rest.substring(0, rest.length() - rest.stripLeading().length()));
            SourceCodeAnalysis.CompletionInfo first = analysis.analyzeCompletion(rest.stripLeading());
            if (first.completeness() == SourceCodeAnalysis.Completeness.EMPTY) {
                break;
            } else if (!first.completeness().isComplete()) {
                feedback.unfinished(current);
                return false;
            } else if (!runSnippet(first.source(), atPrompt)) {
                return false;
            }
            current = current.after(first.source());
            rest = first.remaining();
        }
        return true;
    }

    /** The names that could stand at the cursor. A method's ends with its opening bracket, or with both. */
    Stream<String> completions(String text, int cursor) {
        Stream<String> known = analysis.completionSuggestions(text, cursor, new int[1]).stream()
                .map(SourceCodeAnalysis.Suggestion::continuation);
        if (!MEMBER_OF_CONTEXT.matcher(text.substring(0, cursor)).find()) {
            return known;
        }
        // JShell overlooks what a class inherits from one that is not public, as the context does its ways to read
        // files.
        return Stream.concat(
                known,
                Stream.of(JavaSparkContext.class.getMethods())
                        .map(method -> method.getName() + (method.getParameterCount() == 0 ? "()" : "(")));
    }

    /** Stops the running line and cancels the context's jobs. */
    void interrupt() {
        runner.interrupt();
        if (context.get() instanceof JavaSparkContext sc && !sc.sc().isStopped()) {
            sc.cancelAllJobs();
        }
    }

    /** Shows the variable's value, even if the last entry was interrupted. */
    String valueOf(VarSnippet variable) {
        runner.reset();
        return jshell.status(variable) == Snippet.Status.VALID ? jshell.varValue(variable) : "(not usable yet)";
    }

    private boolean runSnippet(String source, boolean atPrompt) {
        execution.setMode(
                atPrompt || !source.strip().endsWith(";")
                        ? ShellExecutionControl.Mode.SHOW
                        : ShellExecutionControl.Mode.RUN);
        List<SnippetEvent> events = jshell.eval(source);
        publish();
        Optional<Throwable> failure = execution.takeFailure();
        if (events.stream().anyMatch(event -> event.status() == Snippet.Status.REJECTED)) {
            feedback.rejected(events, current);
            restoreOverwritten(events);
            return false;
        }
        if (runner.wasInterrupted()) {
            feedback.interrupted(current);
            return false;
        }
        failure.ifPresentOrElse(feedback::threw, () -> feedback.accepted(events, atPrompt));
        return failure.isEmpty();
    }

    /**
     * JShell forgets a declaration even if the one that replaces it does not compile, so a slip of the finger would
     * lose a cached RDD. The old one is declared again without being run, and finds its value still in its slot.
     */
    private void restoreOverwritten(List<SnippetEvent> events) {
        execution.setMode(ShellExecutionControl.Mode.SKIP);
        for (SnippetEvent event : events) {
            if (event.status() == Snippet.Status.OVERWRITTEN
                    && jshell.status(event.causeSnippet()) == Snippet.Status.REJECTED) {
                current = requireNonNull(places.get(event.snippet()));
                jshell.eval(event.snippet().source());
                publish();
            }
        }
    }

    /** A snippet that JShell compiles again, because something that it uses has changed, keeps its place. */
    private void publish() {
        jshell.snippets().forEach(snippet -> places.putIfAbsent(snippet, current));
        classes.publish(className -> {
            String wrapper = WrapperNames.wrapperOf(className);
            SourceMap lines = new SourceMap();
            places.forEach((snippet, place) -> {
                if (jshell.status(snippet).isDefined()
                        && snippet.kind() != Snippet.Kind.IMPORT
                        && wrapperOf(snippet).equals(wrapper)) {
                    lines.add(analysis.wrapper(snippet), place);
                }
            });
            return lines;
        });
    }

    private String wrapperOf(Snippet snippet) {
        return WrapperNames.internal(analysis.wrapper(snippet).fullClassName());
    }

    private String nextValueName() {
        return "$" + ++values;
    }

    @Override
    public void close() {
        jshell.close();
    }
}
