package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DriverMemoryIT {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"local[2]; --driver-memory", "local-cluster[1,1,768]; --executor-memory"})
    void aJobThatFillsAHeapFailsAloneAndNamesTheSetting(String master, String settingOfTasks, @TempDir Path folder) {
        Command.Result result = Command.script("spark-submit", "--master", master, "--driver-memory", "64m")
                .with("--conf", "spark.task.maxFailures=1", "--class", "jobs.OverfillDriver", Checkout.JOBS_JAR)
                .env("SPARK_CONF_DIR", folder)
                .run();

        assertThat(result.exitCode()).as(result.stderr()).isZero();
        List<String> lines = result.stdout().lines().toList();
        assertThat(lines).hasSize(7).endsWith("last: 200");
        assertThat(lines.subList(0, 5))
                .allSatisfy(line -> assertThat(line).contains("SparkException", "--driver-memory"));
        assertThat(lines.get(5)).contains("OutOfMemoryError", settingOfTasks);
        assertThat(result.stderr()).doesNotContain("Lost executor");
    }
}
