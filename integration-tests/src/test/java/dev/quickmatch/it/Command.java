package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a program as a user would, in an environment without Spark's or Hadoop's variables. */
final class Command {
    private final ProcessBuilder builder = new ProcessBuilder(new ArrayList<>());
    private Duration timeLimit = Duration.ofMinutes(3);

    /** How a command ended. As text it shows everything, which makes it a good description for an assertion. */
    record Result(int exitCode, String stdout, String stderr) {}

    private Command(Path program) {
        builder.command().add(program.toString());
        builder.directory(Checkout.ROOT.toFile());
        builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN)_.*"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    }

    /** A script of {@code bin/}. Arguments are turned to text. */
    static Command script(String name, Object... arguments) {
        return of(Checkout.ROOT.resolve("bin").resolve(name), arguments);
    }

    static Command of(Path program, Object... arguments) {
        return new Command(program).with(arguments);
    }

    Command with(Object... arguments) {
        for (Object argument : arguments) {
            builder.command().add(argument.toString());
        }
        return this;
    }

    Command env(String name, Object value) {
        builder.environment().put(name, value.toString());
        return this;
    }

    Command in(Path folder) {
        builder.directory(folder.toFile());
        return this;
    }

    Command within(Duration limit) {
        timeLimit = limit;
        return this;
    }

    /** A build that was started in the background ignores SIGINT, and its descendants would inherit that. */
    Command heedingCtrlC() {
        builder.command().addAll(0, List.of("env", "--default-signal=INT"));
        return this;
    }

    Result run() {
        try (Running running = start()) {
            return running.await();
        }
    }

    Running start() {
        Running running = startWithInput();
        try {
            running.process().getOutputStream().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return running;
    }

    /** Leaves its standard input open. */
    Running startWithInput() {
        try {
            Path stdout = Files.createTempFile("command", ".out");
            Path stderr = Files.createTempFile("command", ".err");
            Process process = builder.redirectOutput(stdout.toFile())
                    .redirectError(stderr.toFile())
                    .start();
            return new Running(process, stdout, stderr, timeLimit);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Closing it kills the process and its descendants. */
    record Running(Process process, Path stdoutFile, Path stderrFile, Duration timeLimit) implements AutoCloseable {
        String stdout() {
            return read(stdoutFile);
        }

        String stderr() {
            return read(stderrFile);
        }

        Result await() {
            try {
                if (!process.waitFor(timeLimit.toMillis(), TimeUnit.MILLISECONDS)) {
                    throw new AssertionError("Still running after " + timeLimit + ":\n" + stdout() + stderr());
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new AssertionError(e);
            }
            return new Result(process.exitValue(), stdout(), stderr());
        }

        @Override
        public void close() {
            List<ProcessHandle> descendants = process.descendants().toList();
            process.destroyForcibly();
            descendants.forEach(ProcessHandle::destroyForcibly);
            try {
                Files.delete(stdoutFile);
                Files.delete(stderrFile);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static String read(Path file) {
            try {
                return new String(Files.readAllBytes(file), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
