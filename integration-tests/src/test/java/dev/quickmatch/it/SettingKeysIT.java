package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.KeyClass;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No setting of Spark's is ignored by oversight. */
class SettingKeysIT {
    @Test
    void everyKeyOfARunningSparkHasAClass(@TempDir Path folder) throws IOException {
        Command.Result result =
                Spark.JAVA.program("differential.SettingKeys", folder).run();
        List<String> keys = result.stdout().lines().toList();

        assertThat(result.exitCode()).as(result.stderr()).isZero();
        assertThat(keys)
                .as("A key from each source")
                .contains(
                        "spark.io.encryption.enabled",
                        "spark.yarn.queue",
                        "spark.deploy.spreadOut",
                        "spark.yarn.executor.memoryOverhead",
                        "spark.plugins.defaultList",
                        "spark.ssl.enabled");
        assertThat(keys.stream().filter(key -> KeyClass.of(key).isEmpty()))
                .as("The keys without a class")
                .isEmpty();
    }
}
