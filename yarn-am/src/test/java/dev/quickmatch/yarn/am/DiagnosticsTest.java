package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiagnosticsTest {
    private static final Settings SETTINGS = new Settings(Map.of("spark.myapp.password", "open sesame"));

    @TempDir
    Path logs;

    @BeforeEach
    void writeLogs() throws IOException {
        Files.write(
                logs.resolve("stdout"),
                IntStream.rangeClosed(1, 5000).mapToObj(n -> "line " + n).toList());
        Files.writeString(logs.resolve("stderr"), "logging in with open sesame\n");
    }

    @Test
    void aFailureComesFirstAndThenTheEndOfTheLogWithoutSecrets() {
        Outcome outcome = Diagnostics.complete(Outcome.failed("open sesame was refused"), SETTINGS, Optional.of(logs));

        assertThat(outcome.diagnostics())
                .startsWith("(hidden) was refused\nThe end of the driver's stdout:\n  line 4981\n")
                .endsWith("line 5000\nThe end of the driver's stderr:\n  logging in with (hidden)");
    }

    @Test
    void theProgramsExitCodeSurvivesAndASuccessSaysNothing() {
        assertThat(Diagnostics.complete(Outcome.exited(3), SETTINGS, Optional.of(logs))
                        .exitCode())
                .isEqualTo(3);
        assertThat(Diagnostics.complete(Outcome.SUCCESS, SETTINGS, Optional.of(logs)))
                .isEqualTo(Outcome.SUCCESS);
    }
}
