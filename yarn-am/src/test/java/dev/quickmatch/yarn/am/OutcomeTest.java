package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.UsageException;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OutcomeTest {
    @Test
    void aProgramsExitCodeSurvivesAsDiagnostics() {
        assertThat(Outcome.exited(0)).isEqualTo(Outcome.SUCCESS);
        assertThat(Outcome.exited(3).exitCode()).isEqualTo(3);
        assertThat(Outcome.exited(-1).exitCode()).isEqualTo(255);
    }

    @Test
    void aFailureNeverExitsWithZero() {
        assertThat(Outcome.exited(256).exitCode()).isEqualTo(1);
        assertThat(Outcome.failed("").exitCode()).isEqualTo(1);
    }

    @Test
    void theRootCauseComesFirstHoweverLongTheRest() {
        Throwable failure = new IllegalStateException("x".repeat(100_000), new IOException("disk full"));

        assertThat(Outcome.threw(failure).diagnostics())
                .startsWith("Root cause: java.io.IOException: disk full\n")
                .hasSizeLessThan(20_000);
    }

    @Test
    void aMistakeIsOnlyItsMessage() {
        assertThat(Outcome.threw(new UsageException("No such file.", new IOException())))
                .isEqualTo(Outcome.failed("No such file."));
    }

    @Test
    void aMasterThatYarnKilledForItsMemoryIsExplainedWithTheSettingOfItsMode() {
        String report = "Application a failed 2 times due to AM Container for appattempt_1_0001_000002 exited with "
                + " exitCode: ";

        assertThat(Outcome.failed(report + "-104").explained(true))
                .startsWith(report)
                .endsWith("physical memory; raise spark.driver.memoryOverhead.");
        assertThat(Outcome.failed(report + "-103").explained(false))
                .contains("virtual memory; raise spark.yarn.am.memoryOverhead");
        assertThat(Outcome.failed(report + "1").explained(true)).isEqualTo(report + "1");
    }
}
