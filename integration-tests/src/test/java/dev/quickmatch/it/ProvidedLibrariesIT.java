package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A job that brings a part of Jackson, and leaves the rest provided. */
class ProvidedLibrariesIT {
    @ParameterizedTest
    @CsvSource({
        "PIPELINE, jackson-core, true, ours",
        "PIPELINE, jackson-annotations, true, ours",
        "PIPELINE, jackson-core jackson-annotations jackson-databind, true, own",
        "PIPELINE, jackson-core jackson-annotations jackson-databind, false, ours",
        "JAVA, jackson-core, true, own"
    })
    void itsPartsWorkWithOurs(Spark versions, String parts, boolean jobFirst, String core, @TempDir Path folder)
            throws IOException {
        List<String> jars = new ArrayList<>();
        for (String part : parts.split(" ", -1)) {
            jars.add(Files.copy(versions.jar(part + "-2"), folder.resolve("own-" + part + ".jar"))
                    .toString());
        }

        Command.Result result = Command.script(
                        "spark-submit", "--driver-memory", "256m", "--jars", String.join(",", jars))
                .with("--conf", "spark.driver.userClassPathFirst=" + jobFirst)
                .with("--class", "jobs.UseJackson", Checkout.JOBS_JAR)
                .run();

        assertThat(result.stdout().lines()).as("%s", result).containsExactly("{\"renamed\":1}", "caught", core);
    }
}
