package dev.quickmatch.shell;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs what Scala's prompt compiles as the Java shell runs its own lines: functions ship with the variables that they
 * use, and Ctrl-C stops a line. A JVM has one.
 */
public final class ScalaLines {
    private static final String PRINTER = "/$eval$";
    private static volatile @Nullable ScalaLines instance;

    private record Shifted(String file, int linesBefore) implements SourceLines {
        @Override
        public int lineOf(int compiledLine) {
            return linesBefore + compiledLine;
        }
    }

    private final ShellClasses classes;
    private final SnippetRunner runner;
    private final Set<String> wrappers = new TreeSet<>();
    private @Nullable Throwable failure;

    private ScalaLines(ShellClasses classes) {
        this.classes = classes;
        this.runner = new SnippetRunner(classes);
    }

    /** Also makes {@link #loader} this thread's context class loader, as it must be where the context is made. */
    public static ScalaLines start() {
        ScalaLines lines = new ScalaLines(Startup.prepare());
        instance = lines;
        return lines;
    }

    public ClassLoader loader() {
        return classes;
    }

    /**
     * Takes new class files of the current entry, by their names with slashes.
     *
     * @param linesBefore how many lines of the file precede the entry
     */
    public void publish(Map<String, byte[]> compiled, String file, int linesBefore) {
        compiled.keySet().stream().filter(WrapperNames::isScalaWrapper).forEach(wrappers::add);
        compiled.forEach((name, classFile) -> {
            if (wrappers.contains(name)) {
                classes.add(name, ScalaWrappers.withLineInMethod(classFile));
            } else if (name.endsWith(PRINTER)) {
                String line = name.substring(0, name.indexOf('/') + 1);
                List<String> own = wrappers.stream()
                        .filter(wrapper -> wrapper.startsWith(line))
                        .toList();
                classes.add(name, ScalaWrappers.runningFirst(classFile, own));
            } else {
                classes.add(name, classFile);
            }
        });
        classes.publish(name -> new Shifted(file, linesBefore));
    }

    /** Called by compiled code, on the prompt's thread. */
    public static void run(Class<?> wrapper) {
        ScalaLines lines = requireNonNull(instance);
        SnippetRunner.Outcome outcome = lines.runner.run(() -> {
            try {
                wrapper.getMethod(ScalaWrappers.LINE).invoke(null);
                return "";
            } catch (InvocationTargetException e) {
                throw Sneaky.rethrow(requireNonNull(e.getCause()));
            }
        });
        if (outcome instanceof SnippetRunner.Threw threw) {
            lines.failure = threw.failure();
            throw Sneaky.rethrow(threw.failure());
        }
    }

    /** Call it before each entry. */
    public void reset() {
        runner.reset();
        failure = null;
    }

    /** Safe for any thread. The first call asks the running line to stop, and the second gives up waiting for that. */
    public void interrupt() {
        runner.interrupt();
    }

    /** What the entry threw, in a few lines. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure)
                .map(thrown -> runner.wasInterrupted() ? "Interrupted." : ErrorFormatter.of(thrown));
    }
}
