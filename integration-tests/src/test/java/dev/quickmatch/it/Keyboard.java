package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Types into a shell that runs in a pseudo-terminal, and reads its screen. */
final class Keyboard implements AutoCloseable {
    static final String CTRL_C = "\u0003";
    static final String CTRL_D = "\u0004";
    static final String UP = "\u001bOA";

    private static final Pattern ESCAPES = Pattern.compile("\u001b(\\[[0-9;?]*[ -/]*[@-~]|[=>])|\r");
    private static final Pattern NEXT_PROMPT = Pattern.compile("\n[^\n]*(shell:\\d+|scala)> \\z");

    private final Command.Running running;
    private int mark;

    /** Waits for the first prompt. */
    Keyboard(Command inTerminal) throws Exception {
        running = inTerminal.startWithInput();
        try {
            awaitPrompt();
        } catch (AssertionError e) {
            running.close();
            throw e;
        }
    }

    /** {@code bin/spark-shell} under util-linux's {@code script}. The options must need no quotes. */
    static Command shellInTerminal(String options) {
        // Whoever started the build may have had it ignore SIGINT, which children inherit.
        String line = "stty cols 400 rows 50; exec env --default-signal=INT bin/spark-shell " + options;
        return Command.of(Path.of("script"), "--quiet", "--flush", "--return", "--command", line, "/dev/null")
                .env("SHELL", "/bin/sh")
                .env("TERM", "xterm");
    }

    /** Types a line and Enter, and returns what the screen gains until the next prompt. */
    String enter(String line) throws Exception {
        press(line + "\r");
        return awaitPrompt();
    }

    void press(String keys) throws IOException {
        OutputStream input = running.process().getOutputStream();
        input.write(keys.getBytes(UTF_8));
        input.flush();
    }

    String awaitPrompt() throws Exception {
        Await.until("the shell prompts", () -> {
            if (!running.process().isAlive()) {
                throw new AssertionError("The shell has ended:\n" + screen());
            }
            return NEXT_PROMPT.matcher(screen()).find(mark);
        });
        String screen = screen();
        Matcher prompt = NEXT_PROMPT.matcher(screen);
        String gained = screen.substring(mark, prompt.find(mark) ? prompt.start() : screen.length());
        mark = screen.length();
        return gained;
    }

    Command.Result awaitEnd() {
        return running.await();
    }

    String screen() {
        return ESCAPES.matcher(running.stdout()).replaceAll("");
    }

    @Override
    public void close() {
        running.close();
    }
}
