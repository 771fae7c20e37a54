package dev.quickmatch.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import org.apache.spark.api.java.JavaSparkContext;

/** One shell in this JVM for all tests, since starting the compiler takes seconds. It has {@code nums}, of 1 and 2. */
abstract class InShell {
    static final Interpreter INTERPRETER;
    static final Repl REPL;

    static {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        ShellClasses classes = new ShellClasses(before);
        INTERPRETER = new Interpreter(classes);
        REPL = new Repl(INTERPRETER);
        Thread.currentThread().setContextClassLoader(classes);
        INTERPRETER.setContext(new JavaSparkContext("local[2]", "test"));
        Thread.currentThread().setContextClassLoader(before);
        run("JavaRDD<Integer> nums = sc.parallelize(List.of(1, 2), 2);");
    }

    record Output(boolean succeeded, String out, String err) {}

    /** Runs a script that must succeed, and returns what it prints, without the names of values. */
    static String run(String script) {
        Output output = attempt(script);
        assertThat(output.succeeded()).as("%s", output).isTrue();
        return output.out().replaceAll("(?m)^\\S+ ==> ", "");
    }

    /** Runs a script that must fail, and returns the report. */
    static String failureOf(String script) {
        Output output = attempt(script);
        assertThat(output.succeeded()).as("%s", output).isFalse();
        return output.err();
    }

    static Output attempt(String script) {
        PrintStream realOut = System.out;
        PrintStream realErr = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        try {
            boolean succeeded = REPL.runText(new Entry(script, new InputLine("test", 1)), false);
            return new Output(
                    succeeded, out.toString(UTF_8).strip(), err.toString(UTF_8).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            System.setOut(realOut);
            System.setErr(realErr);
        }
    }
}
