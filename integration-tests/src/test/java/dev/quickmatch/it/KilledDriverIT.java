package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A signal ends the driver in the middle of a save. */
class KilledDriverIT {
    @Test
    void itsExecutorsExitAndItsSaveLeavesNoPartFiles(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        try (Command.Running driver = Command.script("spark-submit", "--master", "local-cluster[2,1,192]")
                .with("--driver-memory", "192m", "--conf", "spark.local.dir=" + folder)
                .with("--driver-java-options", TestCluster.QUICK_START)
                .with("--conf", "spark.executor.extraJavaOptions=" + TestCluster.QUICK_START)
                .with("--class", "jobs.StalledSave", Checkout.JOBS_JAR, output)
                .env("SPARK_CONF_DIR", folder)
                .start()) {
            Await.until("both executors stall", () -> driver.stdout().lines().count() == 2);
            assertThat(SavedFolder.attemptsAtParts(folder)).isGreaterThanOrEqualTo(4);
            List<ProcessHandle> executors = driver.process()
                    .children()
                    .filter(child -> !Signals.hasExited(child))
                    .toList();
            assertThat(executors).hasSize(2);

            try {
                driver.process().destroyForcibly();

                Await.until("the executors exit", () -> executors.stream().allMatch(Signals::hasExited));
            } finally {
                executors.forEach(ProcessHandle::destroyForcibly);
            }
        }
        assertThat(output).doesNotExist();
    }

    @Test
    void oneThatIsToldToExitLeavesNothingOfItsSave(@TempDir Path folder, @TempDir Path outputs) throws Exception {
        try (Command.Running driver = Command.script("spark-submit", "--master", "local[2]")
                .with("--driver-memory", "192m", "--class", "jobs.StalledSave")
                .with(Checkout.JOBS_JAR, outputs.resolve("output"))
                .env("SPARK_CONF_DIR", folder)
                .start()) {
            Await.until("both tasks stall", () -> driver.stdout().lines().count() == 2);
            assertThat(outputs).isNotEmptyDirectory();

            driver.process().toHandle().destroy();

            Await.until("the driver exits", () -> !driver.process().isAlive());
        }
        assertThat(outputs).isEmptyDirectory();
    }
}
