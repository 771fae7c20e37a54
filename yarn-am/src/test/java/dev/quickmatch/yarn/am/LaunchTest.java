package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.net.Address;
import dev.quickmatch.net.Secret;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.apache.hadoop.io.DataInputByteBuffer;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.yarn.api.records.ContainerLaunchContext;
import org.apache.hadoop.yarn.api.records.LocalResource;
import org.apache.hadoop.yarn.api.records.LocalResourceType;
import org.apache.hadoop.yarn.api.records.LocalResourceVisibility;
import org.junit.jupiter.api.Test;

class LaunchTest {
    private static final Address DRIVER = new Address("driver", 7);
    static final StoredFile STORED = new StoredFile(URI.create("hdfs://names/a,%20b.jar"), 1, 2);
    static final Launch CLIENT_MODE = new Launch(
            new Settings(Map.of()),
            new Launch.Driver.Remote(new Address("driver", 8), DRIVER),
            new Launch.UserFiles(
                    List.of(
                            new UserFile.Bundled("app.jar"),
                            new UserFile.OnNode("a b.txt", "/opt/a b.txt"),
                            new UserFile.Localised("env", STORED, true, false),
                            new UserFile.Localised("lib.jar", STORED, false, true)),
                    List.of("app.jar")),
            "ada",
            "hdfs://names/user/ada",
            "$HADOOP_COMMON_HOME/*",
            2);

    private static Launch copied(Launch launch) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        launch.write(out);
        return Launch.read(new ByteArrayInputStream(out.toByteArray()));
    }

    private static ContainerLaunchContext executorContext(Map<String, String> settings, Secret secret)
            throws IOException {
        return new LaunchContexts(
                        CLIENT_MODE,
                        new Archives(STORED, STORED),
                        new ContainerCredentials(secret, new Credentials(), null))
                .executor(LaunchContexts.Jvm.executor(new Settings(settings)), DRIVER, "1");
    }

    @Property(tries = 200, seed = "20260101")
    void anyArgumentsAndSettingsArriveUnchanged(
            @ForAll @Size(max = 12) List<String> arguments, @ForAll @Size(max = 5) Map<String, String> settings)
            throws IOException {
        Launch launch = new Launch(
                new Settings(settings),
                new Launch.Driver.Hosted("Main", arguments),
                CLIENT_MODE.files(),
                "ada",
                "/",
                "",
                1);

        assertThat(copied(launch)).isEqualTo(launch);
    }

    @Test
    void aClientModeLaunchKeepsItsAddressesAndFiles() throws IOException {
        assertThat(copied(CLIENT_MODE)).isEqualTo(CLIENT_MODE);
    }

    @Test
    void anExecutorsCredentialsHoldTheSecretAndNothingElse() throws IOException {
        String key = "k".repeat(Secret.BYTES);

        ContainerLaunchContext context = executorContext(Map.of(), new Secret(key.getBytes(ISO_8859_1)));

        Credentials credentials = new Credentials();
        DataInputByteBuffer in = new DataInputByteBuffer();
        in.reset(context.getTokens());
        credentials.readTokenStorageStream(in);
        assertThat(credentials.getSecretKey(ContainerCredentials.SECRET)).isEqualTo(key.getBytes(ISO_8859_1));
        assertThat(credentials.getAllTokens()).isEmpty();
        ContainerLaunchContext other = executorContext(Map.of(), Secret.generate());
        assertThat(context.getCommands()).isEqualTo(other.getCommands());
        assertThat(context.getEnvironment()).isEqualTo(other.getEnvironment());
    }

    @Test
    void anExecutorsOptionsMayNameItAndItsLogFolder() throws IOException {
        Map<String, String> settings =
                Map.of("spark.executor.extraJavaOptions", "-Xlog:gc:<LOG_DIR>/gc -Dx=e{{EXECUTOR_ID}}");

        assertThat(executorContext(settings, Secret.generate()).getCommands().get(0))
                .contains("-Xlog:gc:'<LOG_DIR>'/gc", " -Dx=e1 ");
    }

    @Test
    void theNodeManagersOwnScriptKeepsItsPath() throws IOException {
        Map<String, String> settings = Map.of(
                "spark.executorEnv.PATH",
                "/opt/tools",
                "spark.executorEnv.TOOLS",
                "$PWD/tools",
                "spark.executorEnv.TZ",
                "UTC");

        assertThat(executorContext(settings, Secret.generate()).getEnvironment())
                .containsKey("TZ")
                .doesNotContainKeys("PATH", "TOOLS");
    }

    @Test
    void nodesUnpackArchivesAndKeepWhatOutlivesTheApplication() throws IOException {
        Map<String, LocalResource> resources =
                executorContext(Map.of(), Secret.generate()).getLocalResources();

        assertThat(resources).containsOnlyKeys("__engine__", "__application__", "__file-2__", "__file-3__");
        assertThat(resources.get("__file-2__"))
                .returns(LocalResourceType.ARCHIVE, LocalResource::getType)
                .returns(LocalResourceVisibility.APPLICATION, LocalResource::getVisibility);
        assertThat(resources.get("__file-3__"))
                .returns(LocalResourceType.FILE, LocalResource::getType)
                .returns(LocalResourceVisibility.PRIVATE, LocalResource::getVisibility);
    }

    @Test
    void eachKindOfMasterTakesItsOwnSettings() {
        Settings settings = new Settings(Map.of(
                "spark.driver.extraJavaOptions", "-Ddriver",
                "spark.driver.extraLibraryPath", "/driver",
                "spark.yarn.am.extraJavaOptions", "-XX:+UseG1GC",
                "spark.yarn.am.extraLibraryPath", "/master"));

        LaunchContexts.Jvm hosting = LaunchContexts.Jvm.master(settings, new Launch.Driver.Hosted("M", List.of()));
        LaunchContexts.Jvm alone = LaunchContexts.Jvm.master(settings, CLIENT_MODE.driver());

        assertThat(hosting.options()).contains("-Xmx1024m", "-Ddriver").doesNotContain("-XX:+UseG1GC");
        assertThat(hosting.extraLibraryPath()).isEqualTo("/driver");
        assertThat(alone.options()).contains("-Xmx512m").doesNotContain("-Ddriver");
        assertThat(alone.options()).filteredOn(option -> option.endsWith("GC")).containsExactly("-XX:+UseG1GC");
        assertThat(alone.extraLibraryPath()).isEqualTo("/master");
    }

    @Test
    void aVariableThatBashCannotExportIsRefused() {
        assertThatThrownBy(() -> executorContext(Map.of("spark.executorEnv.A B", "1"), Secret.generate()))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("\"A B\"");
    }
}
