package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** {@code spark-submit --check}. */
class CheckIT {
    @Test
    void everythingThatAJobLacksIsListedAtOnceAndNothingRuns() {
        Command.Result result = Command.script("spark-submit", "--check", "--master", "yarn-cluster")
                .with("--conf", "spark.ssl.rpc.enabled=true", "--conf", "spark.kryo.registrationRequired=true")
                .with("--class", "jobs.NeedMore", Checkout.JOBS_JAR)
                .run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stdout())
                .containsSubsequence("com.ibm.icu.util.ULocale, used by jobs.NeedMore", "--jars")
                .containsSubsequence("SparkContext.getAllPools", "docs/compatibility.md")
                .containsSubsequence("ResourceProfileBuilder, used by jobs.NeedMore", "--executor-memory")
                .contains("spark.kryo.registrationRequired", "The code names spark.plugins");
    }

    @Test
    void aShadedJobThatLacksNothingPasses() {
        Command.Result result = Command.script(
                        "spark-submit", "--check", "--class", "jobs.Nightly", Spark.PIPELINE.programsJar())
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(result.stdout()).contains("Everything that the job's own code links against is there.");
    }

    @Test
    void theFailureForAMissingMemberPointsToTheCheck() {
        Command.Result result = Command.script("spark-submit", "--class", "jobs.NeedMore", Checkout.JOBS_JAR)
                .run();

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.stderr()).contains("getAllPools", "--check");
    }
}
