package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HugeLineIT {
    @Test
    void aLineThatTheHeapCannotHoldIsNamedWithItsFile(@TempDir Path folder) throws IOException {
        Path input = Files.writeString(folder.resolve("huge.txt"), "short\n" + "x".repeat(50_000_000));

        Command.Result result = Command.script("spark-submit", "--master", "local[1]", "--driver-memory", "96m")
                .with("--class", "jobs.CountWords", Checkout.JOBS_JAR, input, folder.resolve("output"))
                .env("SPARK_CONF_DIR", folder)
                .run();

        assertThat(result.exitCode()).isNotZero();
        assertThat(result.stderr()).contains("The line at byte 6 of file:" + input, "--driver-memory");
    }
}
