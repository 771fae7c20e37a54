package dev.quickmatch.yarn.am;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.security.Credentials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the script in a folder that stands in for a container's. */
class LaunchScriptTest {
    private static final String ODD = "hush \"a\" $HOME `id` {{PWD}} #\\n é世\nline two";

    @TempDir
    Path folder;

    static final class Report {
        public static void main(String[] args) {
            for (String name : args) {
                String value = System.getProperty(name, System.getenv(name));
                System.out.println(URLEncoder.encode(String.valueOf(value), UTF_8));
            }
        }
    }

    private static LaunchContexts.Jvm jvm(Map<String, String> settings) throws Exception {
        Map<String, String> all = new HashMap<>(settings);
        all.put("spark.executor.memory", "64m");
        all.put(
                "spark.executor.extraClassPath",
                Path.of(Report.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI())
                        .toString());
        return LaunchContexts.Jvm.executor(new Settings(all));
    }

    private int run(String script) throws IOException, InterruptedException {
        // As a NodeManager rewrites and runs it.
        String command = ShellQuoting.command(script)
                .replace("<LOG_DIR>", folder.toString())
                .replace("{{", "$")
                .replace("}}", "");
        ProcessBuilder bash = new ProcessBuilder("bash", "-c", "exec /bin/bash -c \"" + command + "\"");
        bash.environment().clear();
        bash.environment()
                .putAll(Map.of(
                        "PATH",
                        System.getenv("PATH"),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "NM_HOST",
                        "node-7",
                        "HADOOP_COMMON_HOME",
                        folder.resolve("hadoop").toString(),
                        "LD_LIBRARY_PATH",
                        "/of/the/node",
                        "HADOOP_TOKEN_FILE_LOCATION",
                        folder.resolve("container_tokens").toString()));
        return bash.directory(folder.toFile()).start().waitFor();
    }

    @ParameterizedTest
    @EnumSource(Credentials.SerializedFormat.class)
    void secretsReachTheJvmThroughTheTokenFileAlone(Credentials.SerializedFormat format) throws Exception {
        LaunchContexts.Jvm jvm = jvm(Map.of(
                "spark.executorEnv.DB_PASSWORD",
                ODD,
                "spark.executor.extraJavaOptions",
                "'-Dapi.token=" + ODD + "' -Dplain=seen",
                "spark.executor.extraLibraryPath",
                "/my libs"));
        SecretLaunchSteps secrets = SecretLaunchSteps.of(jvm);
        Credentials credentials = new Credentials();
        credentials.addSecretKey(ContainerCredentials.SECRET, new byte[] {0, '\n', (byte) 0xe4, (byte) 0xff});
        secrets.addTo(credentials);
        try (DataOutputStream out = new DataOutputStream(Files.newOutputStream(folder.resolve("container_tokens")))) {
            credentials.writeTokenStorageToStream(out, format);
        }
        String script = new LaunchScript(jvm, secrets, List.of(), "")
                .running(Report.class, List.of("DB_PASSWORD", "api.token", "plain", "LD_LIBRARY_PATH"));

        assertThat(run(script)).as(Files.readString(folder.resolve("stderr"))).isZero();

        assertThat(script).doesNotContain("hush");
        assertThat(Files.readAllLines(folder.resolve("stdout")))
                .map(line -> URLDecoder.decode(line, UTF_8))
                .containsExactly(ODD, ODD, "seen", "/my libs:/of/the/node");
        assertThat(Files.getPosixFilePermissions(folder.resolve("__options__")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }

    private List<String> report(Map<String, String> settings, String clusterClassPath, String... names)
            throws Exception {
        LaunchContexts.Jvm jvm = jvm(settings);
        String script = new LaunchScript(jvm, SecretLaunchSteps.of(jvm), List.of(), clusterClassPath)
                .running(Report.class, List.of(names));
        assertThat(run(script)).as(Files.readString(folder.resolve("stderr"))).isZero();
        return Files.readAllLines(folder.resolve("stdout")).stream()
                .map(line -> URLDecoder.decode(line, UTF_8))
                .toList();
    }

    @Test
    void referencesToWhatTheContainerDefinesAreFilledIn() throws Exception {
        Map<String, String> settings = Map.of(
                "spark.executorEnv.PATH", "/opt/tools:$PATH",
                "spark.executorEnv.PLACE", "${NM_HOST}x {{NM_HOST}} $PATH",
                "spark.executor.extraJavaOptions", "-Dhere={{PWD}}/a -Dlogs=<LOG_DIR>",
                "spark.executor.extraLibraryPath", "$PWD/lib");
        String path = System.getenv("PATH");

        assertThat(report(settings, "", "PATH", "PLACE", "here", "logs", "LD_LIBRARY_PATH"))
                .containsExactly(
                        "/opt/tools:" + path,
                        "node-7x node-7 " + path,
                        folder.toRealPath() + "/a",
                        folder.toString(),
                        folder.toRealPath() + "/lib:/of/the/node");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pa$$word$",
                "$UNSET ${UNSET} {{UNSET}}",
                "$RANDOM$1$_$?$qm_exported",
                "$(touch ran) `touch ran` $UNSET",
                "${NM_HOST:-$(touch ran)} {\"a\":{\"b\":1}} $UNSET"
            })
    void anyOtherDollarStaysAsWrittenAndNothingIsRun(String text) throws Exception {
        Map<String, String> settings = Map.of(
                "spark.executorEnv.PATH",
                "$PATH",
                "spark.executorEnv.TEXT",
                text + "$NM_HOST.",
                "spark.executor.extraJavaOptions",
                "'-Dtext=" + text + "'");

        assertThat(report(settings, "", "TEXT", "text")).containsExactly(text + "node-7.", text);
        assertThat(folder.resolve("ran")).doesNotExist();
    }

    @Test
    void theClustersJarsAndNativeLibrariesComeAfterOurs() throws Exception {
        Path jar = Files.createFile(
                Files.createDirectories(folder.resolve("hadoop/share")).resolve("site.jar"));
        Path libraries = Files.createDirectories(folder.resolve("hadoop/lib/native"));

        List<String> seen = report(Map.of(), "$HADOOP_COMMON_HOME/share/*", "java.class.path", "LD_LIBRARY_PATH");

        assertThat(seen.get(0)).endsWith("__engine__/classpath.jar:" + jar);
        assertThat(seen.get(1)).isEqualTo("/of/the/node:" + libraries);
    }

    @Test
    void whatTheNodeManagerReadsStaysInTheEnvironment() throws Exception {
        LaunchContexts.Jvm jvm = jvm(Map.of("spark.executorEnv.YARN_CONTAINER_RUNTIME_TOKENS", "on"));

        assertThat(SecretLaunchSteps.of(jvm).step()).isEmpty();
    }

    @Test
    void aFileThatShouldBeOnEveryNodeIsNamedWithTheNodeThatLacksIt() throws Exception {
        LaunchContexts.Jvm jvm = jvm(Map.of());
        List<UserFile> files = List.of(new UserFile.OnNode("lib.jar", folder + "/absent lib.jar"));

        assertThat(run(new LaunchScript(jvm, SecretLaunchSteps.of(jvm), files, "").running(Report.class, List.of())))
                .isOne();
        assertThat(folder.resolve("stderr"))
                .hasContent("local:" + folder + "/absent lib.jar does not exist on the node node-7");
    }
}
