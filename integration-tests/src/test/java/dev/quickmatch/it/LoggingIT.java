package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A job's log lines, through SLF4J and both versions of Log4j. */
class LoggingIT {
    private static final String LOG4J1 = """
            log4j.rootLogger=WARN, out
            log4j.logger.job=INFO
            log4j.appender.out=org.apache.log4j.ConsoleAppender
            log4j.appender.out.target=System.err
            log4j.appender.out.layout=org.apache.log4j.PatternLayout
            log4j.appender.out.layout.ConversionPattern=first %c %m%n
            """;

    @TempDir
    Path folder;

    @Test
    void byDefaultOnlyWarningsShowUnlessTheProgramSaysOtherwise() {
        assertThat(log("local[1]")).singleElement().asString().endsWith(" WARN one: text");
        assertThat(log("local[1]", "lower"))
                .map(line -> line.substring("26/01/01 00:00:00 ".length()))
                .containsExactly("INFO slf4j: text", "INFO two: text", "WARN one: text");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local[1]", "local-cluster[1,1,256]"})
    void aFileForLog4j1IsObeyed(String master) throws IOException {
        Files.writeString(folder.resolve("log4j.properties"), LOG4J1);

        assertThat(log(master))
                .containsExactly(
                        "first job.slf4j before", "first job.slf4j text", "first job.two text", "first job.one text");
    }

    @Test
    void aFileWithoutARootOnlyAdjustsTheDefaults() throws IOException {
        Files.writeString(folder.resolve("log4j.properties"), "log4j.logger.job.two=INFO");

        assertThat(log("local[1]")).hasSize(2).first().asString().endsWith(" INFO two: text");
    }

    @Test
    void theTemplateForLog4j2WinsOverAFileForLog4j1() throws IOException {
        Files.writeString(folder.resolve("log4j.properties"), LOG4J1);
        String template = Files.readString(Checkout.ROOT.resolve("conf/log4j2.properties.template"));
        Files.writeString(folder.resolve("log4j2.properties"), template.replace("%d{yy/MM/dd HH:mm:ss}", "second"));

        assertThat(log("local[1]")).containsExactly("second WARN one: text");
    }

    @Test
    void aJobThatBundlesLog4j2WithItsOwnFileKeepsBoth() throws IOException {
        Path own = Files.createDirectory(folder.resolve("own"));
        Files.writeString(own.resolve("log4j2.xml"), """
                <Configuration>
                  <Appenders><Console name="err" target="SYSTEM_ERR"><PatternLayout pattern="own %c%n"/></Console></Appenders>
                  <Loggers><Root level="info"><AppenderRef ref="err"/></Root></Loggers>
                </Configuration>
                """);
        Command.of(Path.of(System.getProperty("java.home"), "bin", "jar"), "-J-Xmx64m", "cf", "own.jar", "log4j2.xml")
                .in(own)
                .run();
        Files.writeString(
                folder.resolve("spark-defaults.conf"),
                "spark.jars " + own.resolve("own.jar") + "," + Spark.JAVA.jar("log4j-api") + ","
                        + Spark.JAVA.jar("log4j-core"));

        assertThat(log("local[1]")).hasSize(2).first().isEqualTo("own job.two");
    }

    private List<String> log(String master, Object... arguments) {
        Command.Result result = Command.script("spark-submit", "--master", master, "--driver-memory", "256m")
                .env("SPARK_CONF_DIR", folder)
                .with("--class", "jobs.LogEveryWay", Checkout.JOBS_JAR)
                .with(arguments)
                .run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(result.stdout()).isEmpty();
        return result.stderr().lines().toList();
    }
}
