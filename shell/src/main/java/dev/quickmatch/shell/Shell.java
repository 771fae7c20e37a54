package dev.quickmatch.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.config.Version;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jline.utils.Signals;

/** The shell as a program, which the launcher runs like any other. */
public final class Shell {
    private static final int EXIT_ON_INTERRUPT = 130;

    private Shell() {}

    /** Takes {@code terminal} or {@code pipe}, for what standard input is, and then the scripts to run first. */
    public static void main(String[] args) throws IOException {
        boolean onTerminal = args[0].equals("terminal");
        List<Path> scripts = Stream.of(args).skip(1).map(Path::of).toList();
        checkCanCompile();
        Startup.checkReadable(scripts);
        ShellClasses classes = Startup.prepare();
        // The compiler warms up while the cluster starts the application.
        CompletableFuture<Interpreter> starting = CompletableFuture.supplyAsync(() -> new Interpreter(classes));
        int exitCode;
        try (JavaSparkContext sc = new JavaSparkContext(new SparkConf());
                Interpreter interpreter = starting.join()) {
            interpreter.setContext(sc);
            Repl repl = new Repl(interpreter);
            exitCode = repl.exitCode(onTerminal ? runPrompt(repl, interpreter, sc, scripts) : readPipe(repl, scripts));
        }
        // Threads that were started at the prompt must not keep the JVM alive.
        System.exit(exitCode);
    }

    private static void checkCanCompile() {
        if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
            throw new UsageException("The shell compiles Java, which " + System.getProperty("java.home")
                    + " cannot. Point JAVA_HOME at a JDK.");
        }
    }

    /**
     * Returns whether the scripts succeeded. What fails at the prompt has been seen, and is no failure of the shell.
     */
    private static boolean runPrompt(Repl repl, Interpreter interpreter, JavaSparkContext sc, List<Path> scripts)
            throws IOException {
        try (Prompt prompt = new Prompt(interpreter, repl::interrupt)) {
            greet(sc);
            if (!runAll(repl, scripts)) {
                return false;
            }
            while (!repl.isExiting()) {
                Optional<Entry> typed = prompt.next();
                if (typed.isEmpty()) {
                    break;
                }
                repl.runText(typed.get(), true);
            }
            return true;
        }
    }

    private static boolean readPipe(Repl repl, List<Path> scripts) throws IOException {
        Signals.register("INT", () -> {
            if (!repl.interrupt()) {
                System.exit(EXIT_ON_INTERRUPT);
            }
        });
        return runAll(repl, scripts) && repl.runPipe(new BufferedReader(new InputStreamReader(System.in, UTF_8)));
    }

    private static boolean runAll(Repl repl, List<Path> scripts) {
        return scripts.stream().allMatch(script -> repl.isExiting() || repl.runFile(script));
    }

    private static void greet(JavaSparkContext sc) {
        System.out.println("Quickmatch " + Version.quickmatch() + " on Java " + System.getProperty("java.version"));
        System.out.println(Startup.describe(sc.sc()));
        System.out.println(
                "Type Java here, /help for help, and /exit to leave. For Scala, start spark-shell --scala.\n");
    }
}
