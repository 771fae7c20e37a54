package dev.quickmatch.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedactionTest {
    @ParameterizedTest
    @CsvSource({
        "-Djavax.net.ssl.keyStorePassword=x, true",
        "-Ddb=postgresql://ann:x@db/reports, true",
        "-Ddb=jdbc:mysql://db?user=ann&password=x, true",
        "-javaagent:metrics.jar=apiKey=x, true",
        "-Djava.library.path=/opt/tokenizers, false",
        "--add-opens=java.base/sun.security.token=ALL-UNNAMED, false"
    })
    void anOptionIsSecretByItsNameOrByAPasswordInItsValue(String option, boolean secret) {
        assertThat(Redaction.isSecretOption(option)).isEqualTo(secret);
    }

    @Test
    void everySecretOfTheSettingsLeavesAText() {
        Settings settings = new Settings(Map.of(
                "spark.hadoop.fs.s3a.secret.key", "hush-one",
                "spark.executorEnv.API_TOKEN", "hush-one-longer",
                "spark.driver.extraJavaOptions", "-Dplain=visible '-Ddb.password=hush two'",
                "spark.myapp.db", "postgresql://ann:hush-three@db/x",
                "spark.security.credentials.hive.enabled", "false"));

        assertThat(Redaction.redact(settings, "hush-one, hush-one-longer, hush two, ann:hush-three; visible, false"))
                .isEqualTo("(hidden), (hidden), (hidden), ann:(hidden); visible, false");
    }
}
