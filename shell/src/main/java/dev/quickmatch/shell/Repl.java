package dev.quickmatch.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import jdk.jshell.JShell;

/** Takes entries from files, a pipe or the prompt, runs them, and knows when and how the shell should end. */
final class Repl {
    static final List<String> COMMANDS =
            List.of("/exit", "/help", "/imports", "/methods", "/open", "/trace", "/types", "/vars");

    private static final String HELP = """
            Type Java: expressions, statements, variables, methods, classes, records and imports.
            Tab completes, Up and Ctrl-R recall, Ctrl-C cancels, and Ctrl-D leaves.

              /vars, /methods, /types, /imports   List what is declared.
              /open FILE                          Run a script.
              /trace                              Show the whole stack trace of the last exception.
              /exit [CODE]                        Leave.""";

    private static final Pattern SCALA =
            Pattern.compile("^\\s*(:[a-z]+|(val|def|object|case class) \\w|import .*\\._\\s*$)|^[^\"]*(=>|\\(_[ .])");

    private final Interpreter interpreter;
    private final Set<Path> openFiles = new HashSet<>();
    private volatile boolean busy;
    private boolean exiting;
    private OptionalInt chosenCode = OptionalInt.empty();

    Repl(Interpreter interpreter) {
        this.interpreter = interpreter;
    }

    /** Whether {@code /exit} was given. Nothing runs after that. */
    boolean isExiting() {
        return exiting;
    }

    /** The code that {@code /exit} named, or else that of the outcome. */
    int exitCode(boolean succeeded) {
        return chosenCode.orElse(succeeded ? 0 : 1);
    }

    /** Safe for any thread. Returns false if nothing was running. */
    boolean interrupt() {
        boolean running = busy;
        if (running) {
            interpreter.interrupt();
        }
        return running;
    }

    /** Stops at the first failure, and then returns false. */
    boolean runFile(Path file) {
        try {
            Path real = file.toRealPath();
            String text = Files.readString(file, UTF_8).replaceFirst("^\uFEFF", "");
            if (!openFiles.add(real)) {
                return fail(file + " opens itself.");
            }
            try {
                return runText(new Entry(text, new InputLine(String.valueOf(file.getFileName()), 1)), false);
            } finally {
                openFiles.remove(real);
            }
        } catch (NoSuchFileException e) {
            return fail("The script " + file + " does not exist.");
        } catch (IOException e) {
            return fail("Cannot read the script " + file + " as UTF-8 text: " + e);
        }
    }

    /** Runs any number of entries. Stops at the first failure, and then returns false. */
    boolean runText(Entry text, boolean atPrompt) throws IOException {
        ScriptReader script = new ScriptReader(
                new BufferedReader(new StringReader(text.text())), text.start(), interpreter::isComplete);
        for (Optional<Entry> entry = script.next(); entry.isPresent() && !exiting; entry = script.next()) {
            if (!run(entry.get(), atPrompt)) {
                return false;
            }
        }
        return true;
    }

    /** Goes on after a failure, as it would for a person. Returns whether there was none. */
    boolean runPipe(BufferedReader in) throws IOException {
        ScriptReader script = new ScriptReader(in, new InputLine(InputLine.STANDARD_INPUT, 1), interpreter::isComplete);
        boolean succeeded = true;
        while (!exiting) {
            Optional<Entry> entry = script.next();
            if (entry.isEmpty()) {
                break;
            }
            succeeded &= run(entry.get(), false);
        }
        return succeeded;
    }

    private boolean run(Entry entry, boolean atPrompt) {
        boolean outer = busy;
        busy = true;
        try {
            boolean succeeded =
                    Entry.isCommand(entry.text()) ? command(entry.text().strip()) : interpreter.run(entry, atPrompt);
            if (!succeeded && SCALA.matcher(entry.text()).find()) {
                System.err.println(
                        "That looks like Scala, and this shell reads Java. Leave with /exit, and start spark-shell --scala.");
            }
            return succeeded;
        } finally {
            busy = outer;
        }
    }

    private boolean command(String line) {
        String name = line.split("\\s", 2)[0];
        String argument = line.substring(name.length()).strip();
        JShell jshell = interpreter.jshell();
        switch (name) {
            case "/exit" -> {
                if (!argument.matches("\\d{0,3}")) {
                    return fail("/exit takes a number or nothing, and not " + argument + ".");
                }
                chosenCode = argument.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(argument));
                exiting = true;
            }
            case "/open" -> {
                return argument.isEmpty() ? fail("/open needs the name of a file.") : runFile(Path.of(argument));
            }
            case "/help", "/?" -> System.out.println(HELP);
            case "/trace" -> System.out.println(interpreter.feedback().lastTrace());
            case "/imports" ->
                jshell.imports()
                        .forEach(each -> System.out.println(each.source().strip()));
            case "/methods" -> jshell.methods().map(Feedback::describe).forEach(System.out::println);
            case "/types" -> jshell.types().map(Feedback::describe).forEach(System.out::println);
            case "/vars" ->
                jshell.variables()
                        .map(each -> each.typeName() + " " + each.name() + " = " + interpreter.valueOf(each))
                        .forEach(System.out::println);
            default -> {
                return fail("There is no command " + name + ". /help lists them.");
            }
        }
        return true;
    }

    private static boolean fail(String message) {
        System.err.println(message);
        return false;
    }
}
