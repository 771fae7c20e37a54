package dev.quickmatch.shell;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import org.jspecify.annotations.Nullable;

/** Where JShell loads and runs what it has compiled: in this JVM. Called on the interpreter's thread. */
final class ShellExecutionControl implements ExecutionControl, ExecutionControlProvider {
    /** Whether the code of a snippet's line is run. */
    enum Mode {
        SKIP,
        RUN,
        /** Also turns its value to text, which runs its {@code toString}. */
        SHOW
    }

    private final ShellClasses classes;
    private final SnippetRunner runner;
    private final Runnable publish;
    private Mode mode = Mode.RUN;
    private @Nullable Throwable failure;

    /** @param publish publishes the loaded classes, whose source lines only the interpreter knows */
    ShellExecutionControl(ShellClasses classes, SnippetRunner runner, Runnable publish) {
        this.classes = classes;
        this.runner = runner;
        this.publish = publish;
    }

    void setMode(Mode next) {
        mode = next;
    }

    /** What the user's code has thrown since the last call. JShell would keep only its text. */
    Optional<Throwable> takeFailure() {
        Optional<Throwable> taken = Optional.ofNullable(failure);
        failure = null;
        return taken;
    }

    @Override
    public void load(ClassBytecodes[] loaded) {
        for (ClassBytecodes type : loaded) {
            classes.add(WrapperNames.internal(type.name()), type.bytecodes());
        }
    }

    /** After a refusal JShell compiles the snippet under a new name, and then the declarations that use it. */
    @Override
    public void redefine(ClassBytecodes[] changed) throws NotImplementedException {
        for (ClassBytecodes type : changed) {
            if (!classes.canStandFor(WrapperNames.internal(type.name()), type.bytecodes())) {
                throw new NotImplementedException("Executors cannot change a class that they have loaded");
            }
        }
    }

    @Override
    public String invoke(String className, String methodName) throws StoppedException {
        publish.run();
        if (mode == Mode.SKIP) {
            return "";
        }
        boolean shown = mode == Mode.SHOW;
        return run(() -> {
            Method line = classes.loadClass(className).getDeclaredMethod(methodName);
            line.setAccessible(true);
            try {
                Object value = line.invoke(null);
                return shown ? ValueFormatter.of(value) : "";
            } catch (InvocationTargetException e) {
                throw Sneaky.rethrow(requireNonNull(e.getCause()));
            }
        });
    }

    @Override
    public String varValue(String className, String name) {
        SnippetRunner.Outcome outcome = runner.run(
                () -> ValueFormatter.of(requireNonNull(classes.variable(WrapperNames.internal(className), name))
                        .get()));
        return outcome instanceof SnippetRunner.Returned returned ? returned.value() : "(its toString failed)";
    }

    private String run(Callable<String> code) throws StoppedException {
        SnippetRunner.Outcome outcome = runner.run(code);
        if (outcome instanceof SnippetRunner.Threw threw) {
            failure = failure == null ? threw.failure() : failure;
            throw new StoppedException();
        }
        return ((SnippetRunner.Returned) outcome).value();
    }

    /** The parent of the shell's loader has every entry already. */
    @Override
    public void addToClasspath(String path) {}

    @Override
    public void stop() {
        runner.interrupt();
    }

    @Override
    public Object extensionCommand(String command, Object argument) throws NotImplementedException {
        throw new NotImplementedException("Unknown command: " + command);
    }

    @Override
    public void close() {
        runner.close();
    }

    @Override
    public String name() {
        return "quickmatch";
    }

    @Override
    public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
        return this;
    }
}
