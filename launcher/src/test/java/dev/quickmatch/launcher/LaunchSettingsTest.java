package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LaunchSettingsTest {
    private final Map<String, String> environment = new HashMap<>();

    @TempDir
    Path conf;

    @BeforeEach
    void pointAtTheConfFolder() {
        environment.put("SPARK_CONF_DIR", conf.toString());
    }

    @Test
    void eachSourceOfTheMasterBeatsTheOneBefore() throws IOException {
        assertThat(values()).containsEntry("spark.master", "local[*]");

        environment.put("MASTER", "local[1]");
        assertThat(values()).containsEntry("spark.master", "local[1]");

        writeDefaults("spark.master local[2]");
        assertThat(values()).containsEntry("spark.master", "local[2]");

        assertThat(values("--conf", "spark.master=local[3]")).containsEntry("spark.master", "local[3]");
        assertThat(values("--master", "local[4]", "--conf", "spark.master=local[3]"))
                .containsEntry("spark.master", "local[4]");
    }

    @Test
    void flagsStandForSettings() {
        String line = "--name n --queue q --num-executors 3 --executor-cores 4 --executor-memory 5g --driver-memory 6g";

        assertThat(values(line.split(" ")))
                .containsEntry("spark.app.name", "n")
                .containsEntry("spark.yarn.queue", "q")
                .containsEntry("spark.executor.instances", "3")
                .containsEntry("spark.executor.cores", "4")
                .containsEntry("spark.executor.memory", "5g")
                .containsEntry("spark.driver.memory", "6g");
    }

    @Test
    void aPropertiesFileReplacesTheDefaults() throws IOException {
        writeDefaults("spark.a 1");
        Path other = Files.writeString(conf.resolve("other"), "\uFEFFspark.b = zwölf  \r\n# spark.c 3\n");

        assertThat(values("--properties-file", other.toString()))
                .containsEntry("spark.b", "zwölf")
                .doesNotContainKeys("spark.a", "spark.c");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    --master yarn                                | yarn  | client
                    --master yarn-client                         | yarn  | client
                    --master yarn-cluster                        | yarn  | cluster
                    --master yarn --deploy-mode cluster          | yarn  | cluster
                    --master yarn-cluster --deploy-mode cluster  | yarn  | cluster
                    --master local                               | local | client
                    """)
    void masterAndModeAreNormalised(String line, String master, String mode) {
        assertThat(values(line.split(" ")))
                .containsEntry("spark.master", master)
                .containsEntry("spark.submit.deployMode", mode);
    }

    @Test
    void aMasterOnTheCommandLineBeatsTheModeOfTheDefaults() throws IOException {
        writeDefaults("spark.submit.deployMode cluster");

        assertThat(launch("--master", "local").inClusterMode()).isFalse();
        assertThat(launch("--master", "yarn-client").inClusterMode()).isFalse();
        assertThat(launch("--master", "yarn").inClusterMode()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    --master mesos://host:5050                  | is not supported; use local,
                    --master spark://host                       | for --master: expected spark://host:port
                    --master spark://a:7077,b:7077              | standby masters are not supported
                    --master local[0]                           | for --master: expected
                    --deploy-mode both                          | for --deploy-mode: expected client or cluster
                    --deploy-mode cluster                       | The master local[*] cannot run in deploy mode cluster
                    --master yarn-cluster --deploy-mode client  | The master yarn-cluster cannot run in deploy mode client
                    --executor-memory 1.5g                      | for --executor-memory: expected a whole number with a unit
                    --executor-cores 0                          | for --executor-cores: expected a whole number of at least 1
                    --properties-file absent.conf               | absent.conf does not exist
                    """)
    void aMistakeIsNamedAsTheUserWroteIt(String line, String message) {
        assertThatThrownBy(() -> launch(line.split(" ")))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aMisspeltKeyGetsOneWarningWithTheNearestName() throws IOException {
        writeDefaults("spark.executor.memroy 2g");

        assertThat(launch("-c", "spark.executor.memroy=3g", "-c", "quickmatch.fast=false", "-c", "sprak.master=local")
                        .warnings())
                .containsExactly(
                        "Unknown setting quickmatch.fast. Did you mean quickmatch.fastPaths?",
                        "Unknown setting spark.executor.memroy. Did you mean spark.executor.memory?",
                        "Unknown setting sprak.master. Did you mean spark.master?");
    }

    @Test
    void sparksTuningKeysAndAProgramsOwnPassSilently() throws IOException {
        writeDefaults("""
                spark.serializer org.apache.spark.serializer.KryoSerializer
                spark.sql.shuffle.partitions 200
                spark.shuffle.file.buffer 64k
                spark.driver.cores 2
                spark.yarn.jars hdfs:/spark/*
                spark.hadoop.dfs.replication 1
                spark.myapp.mode fast
                """);

        assertThat(launch().warnings()).isEmpty();
        assertThat(values()).containsEntry("spark.myapp.mode", "fast");
    }

    @Test
    void aValueInAFileLosesItsOuterBlanksButNoLineEnd() throws IOException {
        writeDefaults("""
                spark.my.paragraph=\\n\\n
                spark.my.line=\\u0020\\r\\n \\t
                spark.my.inner=\\n x \\n
                spark.my.control=\\u0001
                spark.my.wide=\\u2003x\\u2003\s
                """);

        assertThat(values())
                .containsEntry("spark.my.paragraph", "\n\n")
                .containsEntry("spark.my.line", "\r\n")
                .containsEntry("spark.my.inner", "\n x \n")
                .containsEntry("spark.my.control", "\u0001")
                .containsEntry("spark.my.wide", "\u2003x\u2003");
    }

    @Test
    void anUnsupportedKeyDrawsAWarningFromAFileAndFromTheCommandLine() throws IOException {
        writeDefaults("spark.plugins com.example.Plugin");

        assertThat(launch("--conf", "spark.ui.filters=com.example.Login").warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning).contains("The web UI is off", "spark.ui.filters"),
                        warning -> assertThat(warning).startsWith("Ignoring spark.plugins"));
    }

    @Test
    void aKeyThatIsNoSettingIsDroppedWithAWarning() {
        LaunchSettings launch = launch("--conf", "dfs.replication=1");

        assertThat(launch.settings().values()).doesNotContainKey("dfs.replication");
        assertThat(launch.warnings()).singleElement().asString().contains("dfs.replication", "spark.hadoop.");
    }

    @Test
    void theDriversJvmGetsItsHeapOptionsAndClassPath() throws IOException {
        writeDefaults("spark.driver.memory 3g");

        DriverJvm jvm = jvm("--driver-java-options", "-Da='b c' -Dd", "--driver-class-path", "x.jar");

        assertThat(jvm.options()).contains("-Xmx3072m").endsWith("-Da=b c", "-Dd");
        assertThat(jvm.extraClassPath()).isEqualTo("x.jar");
    }

    @Test
    void aSecretPropertyStaysOffTheDriversCommandLine() throws IOException {
        writeDefaults("spark.driver.extraJavaOptions -Ddb.password=a=b -Djava.library.path=/opt/tokenizers");

        assertThat(jvm().options())
                .endsWith("-Djava.library.path=/opt/tokenizers")
                .noneMatch(option -> option.contains("a=b"));
        assertThat(DriverJvm.secretProperties(launch())).isEqualTo(Map.of("db.password", "a=b"));
    }

    @Test
    void onlyAJobWithPackagesNeedsTheResolverBuilt() {
        assertThat(jvm().module()).isEmpty();
        assertThat(jvm("--packages=a:b:1").module()).isEqualTo("packages");
        assertThat(jvm("--packages=a:b:1", "--master=yarn-cluster").module()).isEqualTo("packages");
    }

    @Test
    void aJvmThatOnlySubmitsGetsNoneOfThem() {
        DriverJvm jvm = jvm(
                "--master=yarn-cluster", "--driver-memory=64g", "--driver-java-options=-Da", "--driver-class-path=x");

        assertThat(jvm.options()).doesNotContain("-Xmx65536m", "-Da");
        assertThat(jvm.extraClassPath()).isEmpty();
    }

    private void writeDefaults(String text) throws IOException {
        Files.writeString(conf.resolve("spark-defaults.conf"), text);
    }

    private LaunchSettings launch(String... words) {
        return LaunchSettings.of(Arguments.parse(List.of(words)), environment);
    }

    private Map<String, String> values(String... words) {
        return launch(words).settings().values();
    }

    private DriverJvm jvm(String... words) {
        return DriverJvm.of(Arguments.parse(List.of(words)), environment);
    }
}
