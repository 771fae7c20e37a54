package dev.quickmatch.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class ReplTest extends InShell {
    /** Typed code gives a permit when it has come to where a test wants to interrupt it. */
    public static final Semaphore ARRIVED = new Semaphore(0);

    private static final String ARRIVE = ReplTest.class.getName() + ".ARRIVED.release();";

    @Test
    void aTasksExceptionIsShownWithTheLinesThatWereTyped() {
        String report = failureOf("""
                int divide(int n) {
                    // By zero.
                    return n / (n - n);
                }

                var quotients = nums // All of them.
                        // A comment does not end the chain.
                        .map(n -> divide(n))
                        .collect()
                """);

        assertThat(report.lines().findFirst().orElseThrow())
                .contains("collect at test:9")
                .endsWith("java.lang.ArithmeticException: / by zero");
        assertThat(report.lines().skip(1)).containsExactly("    at divide (test:3)", "    at test:8", "    at test:9");
        assertThat(run("/trace")).contains("Caused by: java.lang.ArithmeticException");
    }

    @Test
    void aCompileErrorMarksItsPlaceAndEndsTheScript() {
        Output output = attempt("""
                nums
                    .map(n -> n + nothing)
                "not reached"
                """);

        assertThat(output.err().lines())
                .startsWith("test:2: error: cannot find symbol")
                .endsWith("    .map(n -> n + nothing)", "                  ^");
        assertThat(output.out()).isEmpty();
    }

    @Test
    void namesAreCompletedAlsoWhenInherited() {
        assertThat(INTERPRETER.completions("nums.cou", 8)).contains("count()", "countByValue()");
        assertThat(INTERPRETER.completions("sc.textF", 8)).contains("textFile(");
    }

    @Test
    void badInputGetsOneLine(@TempDir Path folder) throws IOException {
        Path loop = folder.resolve("loop.jsh");
        Files.writeString(loop, "/open " + loop);

        assertThat(failureOf("\nnums.map(")).isEqualTo("test:2: error: the input ends before this is complete.");
        assertThat(failureOf("/quit")).isEqualTo("There is no command /quit. /help lists them.");
        assertThat(failureOf("/exit now")).isEqualTo("/exit takes a number or nothing, and not now.");
        assertThat(failureOf("/open " + folder.resolve("absent"))).endsWith("absent does not exist.");
        assertThat(failureOf("/open " + loop)).endsWith("loop.jsh opens itself.");
    }

    @Test
    void anInterruptEndsLoopsInTasksSoThatTheirSlotsAreFreeAgain() throws Exception {
        CompletableFuture<String> report =
                CompletableFuture.supplyAsync(() -> failureOf("nums.foreach(n -> { " + ARRIVE + " while (true) {} })"));
        ARRIVED.acquire(2);

        REPL.interrupt();

        assertThat(report.get()).startsWith("Interrupted at test:1.");
        assertThat(run("nums.count()")).isEqualTo("2");
    }

    @Test
    void aSecondInterruptLeavesBehindWhatIgnoredTheFirst() throws Exception {
        CompletableFuture<String> report = CompletableFuture.supplyAsync(() -> failureOf(
                "while (true) try { " + ARRIVE + " Thread.sleep(Long.MAX_VALUE); } catch (InterruptedException e) {}"));
        ARRIVED.acquire();
        REPL.interrupt();
        ARRIVED.acquire();

        REPL.interrupt();

        assertThat(report.get()).startsWith("Interrupted at test:1.");
        assertThat(run("1 + 1")).isEqualTo("2");
    }
}
