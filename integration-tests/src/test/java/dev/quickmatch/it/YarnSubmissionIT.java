package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A job, and all that it brings, gets to the cluster and its answer to HDFS. */
@ExtendWith(TestCluster.Shared.class)
class YarnSubmissionIT {
    private static final String ODD = "a \"b\" $HOME `id` {{PWD}} {\"c\":{\"d\":1}} <LOG_DIR> \\n é世\nline two";

    private final TestCluster cluster;
    private final String name;

    YarnSubmissionIT(TestCluster cluster) {
        this.cluster = cluster;
        this.name = cluster.unique("submission");
    }

    @ParameterizedTest
    @ValueSource(strings = {"yarn-cluster", "yarn-client"})
    void aJobCompiledAgainstSparkCountsWordsOnHdfs(String master) throws IOException {
        String input = cluster.write(Licence.lines());

        Command.Result result = cluster.submit(master, name, "CountWords", "--num-executors", 2)
                .with(input, name)
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(cluster.read(name)).containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(result.stdout()).isEmpty();
        assertThat(result.stderr()).containsOnlyOnce("is RUNNING").endsWith("ended: SUCCEEDED\n");
        assertThat(cluster.stagedApplications()).isEmpty();
    }

    @Test
    void aPlainProgramNeedsOnlyTheVariableAndRunsFromClassFolders() throws IOException {
        Stream<String> libraries = Stream.of(Files.readString(Checkout.ROOT.resolve("launcher/target/classpath.txt"))
                        .strip()
                        .split(File.pathSeparator))
                .map(entry -> entry.replaceFirst("/target/[^/]+\\.jar$", "/target/classes"));
        String classPath = Stream.concat(Stream.of(Checkout.JOBS_JAR.toString()), libraries)
                .collect(joining(File.pathSeparator));
        Command java = Command.of(Path.of(System.getProperty("java.home"), "bin", "java"), "-Xmx256m");

        Command.Result result = cluster.against(java)
                .with("-cp", classPath, "jobs.PlainProgram")
                .with(name, Checkout.JOBS_JAR, cluster.write(Licence.lines()), name)
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(cluster.read(name)).containsExactlyInAnyOrderElementsOf(Licence.wordCounts());
        assertThat(cluster.application(name).getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"yarn-cluster", "yarn-client"})
    void argumentsSettingsOptionsFilesAndJarsArriveUnchanged(String master, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("look up.txt"), "from the file");
        Path jar = folder.resolve("other $lib.jar");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jar))) {
            zip.putNextEntry(new ZipEntry("from-other-jar.txt"));
            zip.write("from the jar".getBytes(UTF_8));
        }
        String alias = "it's {{an}} $alias é";
        Object[] options = {
            "--files", file + "#" + alias,
            "--jars", jar,
            "--driver-java-options", "'-Dodd=" + ODD + "'",
            "--conf", "spark.executor.extraJavaOptions='-Dodd=" + ODD + "'",
            "--conf", "spark.executorEnv.ODD=" + ODD,
            "--conf", "spark.odd=" + ODD
        };

        Command.Result result = cluster.submit(master, name, "ReportSurroundings", options)
                .with(name, alias, ODD, "", "--class", "it's")
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        Map<String, String> report = new HashMap<>();
        for (String line : cluster.read(name)) {
            int equals = line.indexOf('=');
            report.put(line.substring(0, equals), URLDecoder.decode(line.substring(equals + 1), UTF_8));
        }
        for (String who : List.of("driver", "executor")) {
            assertThat(report)
                    .containsEntry(who + ".property", ODD)
                    .containsEntry(who + ".file", "from the file")
                    .containsEntry(who + ".jar", "from the jar");
        }
        assertThat(report)
                .containsEntry("setting", ODD)
                .containsEntry("variable", ODD)
                .containsEntry("argument0", ODD)
                .containsEntry("argument1", "")
                .containsEntry("argument2", "--class")
                .containsEntry("argument3", "it's");
    }

    @Test
    void twoFirstSubmissionsAtOnceLeaveOnePrivateEngineWhichTheNextReuses() throws IOException {
        String staging = "/" + name;
        Command submit = cluster.submit("yarn-cluster", name, "EndAsTold", "--conf", "spark.yarn.stagingDir=" + staging)
                .with("return-without-context");
        var root = new org.apache.hadoop.fs.Path(
                staging + "/" + UserGroupInformation.getCurrentUser().getShortUserName() + "/.quickmatch");

        try (Command.Running one = submit.start();
                Command.Running other = submit.start()) {
            assertThat(List.of(one.await(), other.await())).allMatch(result -> result.exitCode() == 0);
        }
        FileStatus[] first = cluster.hdfs().listStatus(root);
        Command.Result third = submit.run();

        assertThat(third.exitCode()).as("%s", third).isZero();
        assertThat(first).hasSize(1);
        assertThat(cluster.hdfs().listStatus(root)).singleElement().satisfies(engine -> {
            assertThat(engine.getPath()).isEqualTo(first[0].getPath());
            assertThat(engine.getModificationTime()).isEqualTo(first[0].getModificationTime());
        });
        assertThat(cluster.hdfs().getFileStatus(root).getPermission()).isEqualTo(new FsPermission("700"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "yarn-cluster | --queue           | nightly | no queue \"nightly\". Give --queue one of: default.",
                "yarn-client  | --executor-memory | 12g     | a container of 13.2 GiB, but the cluster allows 8 GiB"
            })
    void whatCanNeverRunGetsOneLineAndLeavesNothingStaged(String master, String flag, String value, String message)
            throws IOException {
        Command.Result result = cluster.submit(master, name, "EndAsTold", flag, value)
                .with("return-without-stop")
                .run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr()).hasLineCount(1).contains(message);
        assertThat(cluster.stagedApplications()).isEmpty();
    }
}
