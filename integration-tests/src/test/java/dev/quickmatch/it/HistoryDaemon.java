package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.UnaryOperator;

/** A history server on a free port, started and stopped by its scripts. */
final class HistoryDaemon implements AutoCloseable {
    final String url;
    private final Path files;

    /** Its log and its process id go to {@code files}. */
    HistoryDaemon(Path files, UnaryOperator<Command> completion) {
        this.files = files;
        Command start = script("start")
                .env("SPARK_DAEMON_MEMORY", "256m")
                .env("SPARK_HISTORY_OPTS", "-Dspark.history.ui.port=0 " + TestCluster.QUICK_START);
        Command.Result result = completion.apply(start).run();
        assertThat(result.stdout()).as("%s", result).startsWith("The history server is at http://127.0.0.1:");
        url = result.stdout().lines().findFirst().orElseThrow().replaceAll(".* ", "");
    }

    private Command script(String verb) {
        return Command.of(Checkout.ROOT.resolve("sbin/" + verb + "-history-server.sh"))
                .env("SPARK_PID_DIR", files)
                .env("SPARK_LOG_DIR", files);
    }

    @Override
    public void close() {
        assertThat(script("stop").run().stdout()).contains("has stopped");
    }
}
