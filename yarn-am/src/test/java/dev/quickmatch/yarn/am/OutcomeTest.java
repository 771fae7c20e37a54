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
    void aMasterWithoutJava17IsExplainedInTwoLines() {
        String report =
                "Application a failed 2 times due to AM Container for appattempt_1_0001_000002 exited with  exitCode: 1\nLast 4096 bytes of stderr :\n";
        String tooOld =
                "Exception in thread \"main\" java.lang.UnsupportedClassVersionError: dev/quickmatch/yarn/am/ApplicationMaster has been compiled by a more recent version of the Java Runtime (class file version 61.0), this version of the Java Runtime only recognizes class file versions up to 55.0\n\tat a.B";

        assertThat(Outcome.failed(report + tooOld).explained(true))
                .hasLineCount(2)
                .startsWith("The node runs Java 11, ")
                .contains("spark.yarn.appMasterEnv.JAVA_HOME and spark.executorEnv.JAVA_HOME");
        assertThat(Outcome.failed(report + "/bin/bash: line 1: /opt/17/bin/java: No such file or directory")
                        .explained(false))
                .startsWith("The node has no /opt/17/bin/java, ");
        assertThat(new ContainerExit(1, tooOld).reason()).hasLineCount(2);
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
