package dev.quickmatch.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import org.apache.log4j.Level;
import org.apache.log4j.Logger;
import org.apache.log4j.PatternLayout;
import org.apache.log4j.WriterAppender;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingWarningsTest {
    private final StringWriter log = new StringWriter();
    private final WriterAppender appender = new WriterAppender(new PatternLayout("%p %m%n"), log);
    private final SparkConf conf =
            new SparkConf().set("spark.ui.enabled", "true").set("spark.ui.port", "0");

    @BeforeEach
    void listen() {
        Logger.getLogger(SettingWarnings.class).addAppender(appender);
    }

    @AfterEach
    void stopListening() {
        Logger.getLogger(SettingWarnings.class).removeAppender(appender);
    }

    /** Runs a job, and returns whether it had a web UI. */
    private boolean run() {
        try (JavaSparkContext sc = new JavaSparkContext("local", "warnings", conf)) {
            assertThat(sc.parallelize(List.of(1, 2)).count()).isEqualTo(2);
            return sc.sc().uiWebUrl().isDefined();
        }
    }

    private static List<String> warnings(String key, String value) {
        return SettingWarnings.of(new Settings(Map.of(key, value)));
    }

    @ParameterizedTest
    @CsvSource({
        "spark.ui.filters,com.example.Login",
        "spark.ssl.enabled,true",
        "spark.ssl.ui.enabled,true",
        "spark.acls.enable,true",
        "spark.user.groups.mapping,com.example.Groups"
    })
    void aProtectionThatTheWebUiLacksTurnsItOffAndTheJobRuns(String key, String value) {
        conf.set(key, value);

        assertThat(run()).isFalse();
        assertThat(log.toString().lines()).singleElement().asString().contains("The web UI is off", key);
    }

    @Test
    void theWebUiStaysOnIfItIsExemptFromSsl() {
        conf.set("spark.ssl.enabled", "true")
                .set("spark.ssl.ui.enabled", "false")
                .set("spark.ui.filters", "");

        assertThat(run()).isTrue();
        assertThat(log.toString()).isEmpty();
    }

    @Test
    void onYarnAccessListsLeaveTheWebUiOn() {
        assertThat(UiKeys.isServed(new Settings(Map.of("spark.master", "yarn", "spark.acls.enable", "true"))))
                .isTrue();
    }

    @Test
    void aProtectionWithAMalformedValueIsRefused() {
        conf.set("spark.ssl.enabled", "yes");

        assertThatThrownBy(this::run).hasMessageContainingAll("spark.ssl.enabled", "expected true or false");
    }

    @Test
    void aSettingMadeInCodeDrawsItsWarningWhateverLogLevelItAsksFor() {
        Level before = Logger.getRootLogger().getLevel();
        conf.set("spark.plugins", "com.example.Plugin")
                .set("spark.metrics.conf", "metrics.properties")
                .set("spark.metrics.conf.*.sink.jmx.password", "hunter2")
                .set("spark.log.level", "ERROR");
        try {
            assertThat(run()).isTrue();
        } finally {
            Logger.getRootLogger().setLevel(before);
        }

        assertThat(log.toString().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .contains("Ignoring spark.metrics.conf, spark.metrics.conf.*.sink.jmx.password: ")
                                .doesNotContain("hunter2"),
                        line -> assertThat(line).contains("Ignoring spark.plugins: plugins are not loaded."));
    }

    @ParameterizedTest
    @CsvSource({
        "spark.plugins,com.example.Plugin,' '",
        "spark.shuffle.manager,com.example.Shuffle,SORT",
        "spark.executor.resource.gpu.amount,1,0",
        "spark.files.userClassPathFirst,false,true",
        "spark.security.credentials.hbase.enabled,true,false",
        "spark.security.credentials.hadoopfs.enabled,false,true"
    })
    void onlyAValueThatAsksForSomethingDrawsAWarning(String key, String asking, String quiet) {
        assertThat(warnings(key, asking)).singleElement().asString().startsWith("Ignoring " + key + ": ");
        assertThat(warnings(key, quiet)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "spark.io.encryption.enable,spark.io.encryption.enabled",
        "spark.network.crypto.enable,spark.network.crypto.enabled",
        "spark.ssl.enable,spark.ssl.enabled",
        "spark.ui.filter,spark.ui.filters"
    })
    void aMisspeltProtectionIsNoticedEvenInAHarmlessFamily(String typed, String meant) {
        assertThat(warnings(typed, "true"))
                .containsExactly("Unknown setting " + typed + ". Did you mean " + meant + "?");
    }

    @Test
    void theProgramsOwnKeysAndSparksTuningPassSilently() {
        conf.set("spark.myapp.mode", "fast")
                .set("myapp.mode", "fast")
                .set("spark.", "odd")
                .set(".", "odd")
                .set("", "odd")
                .set("spark.shuffle.file.buffer", "1m")
                .set("spark.authenticate", "true")
                .set("spark.security.credentials.retryWait", "2min");

        assertThat(run()).isTrue();
        assertThat(log.toString()).isEmpty();
    }
}
