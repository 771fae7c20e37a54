package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.net.URLDecoder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A job, and all that it brings, gets to the cluster and its answer to HDFS. */
@UsesCluster
class YarnSubmissionIT {
    private static final String ODD = "a \"b\" $HOME `id` {{PWD}} {\"c\":{\"d\":1}} <LOG_DIR> \\n é世\nline two";

    /** For variables and JVM options, in which a container fills in references to its own variables. */
    private static final String UNREFERRING = "a \"b\" $NONE `id` {{NONE}} {\"c\":{\"d\":1}} \\n é世\nline two";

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
        assertThat(result.stderr())
                .containsOnlyOnce("is RUNNING")
                .containsOnlyOnce("Tracking URL: http")
                .endsWith("ended: SUCCEEDED\n");
        assertThat(cluster.isStaged(name)).isFalse();
    }

    @Test
    @Tag("slow")
    void aPlainProgramNeedsOnlyTheVariableAndRunsFromClassFolders() throws IOException {
        Stream<String> libraries = Stream.of(Files.readString(Checkout.ROOT.resolve("launcher/target/classpath.txt"))
                        .strip()
                        .split(File.pathSeparator))
                .map(entry -> entry.replaceFirst("/target/[^/]+\\.jar$", "/target/classes"));
        String classPath = Stream.concat(Stream.of(Checkout.JOBS_JAR.toString()), libraries)
                .collect(joining(File.pathSeparator));
        Command java = Command.of(
                Path.of(System.getProperty("java.home"), "bin", "java"), "-Xmx256m", "-XX:TieredStopAtLevel=1");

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
    void allThatAJobBringsArrivesUnchangedAndItsSecretsUnseen(String master, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("look up.txt"), "file");
        String alias = "it's {{an}} $alias é";
        String libraries = "/" + name + "-libraries";
        cluster.hdfs()
                .copyFromLocalFile(
                        new org.apache.hadoop.fs.Path(
                                zip(folder, "a.jar", "hdfs").toUri()),
                        new org.apache.hadoop.fs.Path(libraries + "/a.jar"));
        Path classPath = zip(folder, "b.jar", "classPath");
        String javaOptions = "'-Dodd=" + UNREFERRING + "' -Dapi.token=hush-property " + TestCluster.QUICK_START;
        Properties settings = new Properties();
        settings.putAll(Map.of("spark.odd", ODD, "spark.hadoop.odd", ODD, "spark.yarn.tags", "etl,daily"));
        for (String who : List.of("driver", "executor")) {

            settings.put("spark." + who + ".extraClassPath", classPath.toString());
            settings.put("spark." + who + ".extraLibraryPath", "/native libraries");
        }
        for (String prefix : List.of("spark.executorEnv.", "spark.yarn.appMasterEnv.")) {
            settings.putAll(Map.of(prefix + "ODD", UNREFERRING, prefix + "DB_PASSWORD", "hush-variable"));
        }
        try (Writer out = Files.newBufferedWriter(folder.resolve("settings"))) {
            settings.store(out, null);
        }
        Object[] options = {
            "--properties-file",
            folder.resolve("settings"),
            "--driver-java-options",
            javaOptions,
            "--conf",
            "spark.executor.extraJavaOptions=" + javaOptions,
            "--files",
            file + "#" + alias,
            "--archives",
            zip(folder, "c.zip", "archive") + "#unpacked",
            "--jars",
            zip(folder, "other $lib.jar", "jar") + ",hdfs://" + libraries + "/*.jar,local:"
                    + zip(folder, "d.jar", "node")
        };

        Command.Result result = cluster.submitOnRealJava(master, name, "ReportSurroundings", options)
                .with(name, alias, ODD, "", "--class", "it's")
                .run();

        assertThat(result.exitCode()).as("%s", result).isZero();
        Map<String, String> report = new HashMap<>();
        for (String line : cluster.read(name)) {
            int equals = line.indexOf('=');
            report.put(line.substring(0, equals), URLDecoder.decode(line.substring(equals + 1), UTF_8));
        }
        for (String who : List.of("driver", "executor")) {
            for (String source : List.of("file", "archive", "jar", "hdfs", "node", "classPath")) {
                assertThat(report).containsEntry(who + "." + source, source);
            }
            assertThat(report)
                    .containsEntry(who + ".property", UNREFERRING)
                    .containsEntry(who + ".secretProperty", "hush-property");
            assertThat(report.get(who + ".libraryPath")).startsWith("/native libraries:");
            assertThat(report.get(who + ".command")).contains("-Dodd=").doesNotContain("hush");
        }
        List<String> inContainers = master.equals("yarn-cluster") ? List.of("driver", "executor") : List.of("executor");
        String logs = containersLogs();
        for (String who : inContainers) {
            assertThat(report)
                    .containsEntry(who + ".variable", UNREFERRING)
                    .containsEntry(who + ".secretVariable", "hush-variable");
            assertThat(logs).contains(who + " was here");
        }
        assertThat(logs).contains("export HADOOP_USER_NAME=").doesNotContain("hush");
        assertThat(cluster.application(name).getApplicationTags()).contains("etl", "daily");
        assertThat(report)
                .containsEntry("setting", ODD)
                .containsEntry("hadoop", ODD)
                .containsEntry("argument0", ODD)
                .containsEntry("argument1", "")
                .containsEntry("argument2", "--class")
                .containsEntry("argument3", "it's");
    }

    /** With one entry, WORD.txt, that holds the word. */
    private static Path zip(Path folder, String fileName, String word) throws IOException {
        Path file = folder.resolve(fileName);
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry(word + ".txt"));
            zip.write(word.getBytes(UTF_8));
        }
        return file;
    }

    /** All that lies in the nodes' log folders for the application, which is what {@code yarn logs} collects. */
    private String containersLogs() throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path container : cluster.logFolders(name)) {
            for (Path log : entries(container, "*")) {
                text.append(new String(Files.readAllBytes(log), UTF_8));
            }
        }
        return text.toString();
    }

    private static List<Path> entries(Path folder, String glob) throws IOException {
        List<Path> found = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, glob)) {
                entries.forEach(found::add);
            }
        }
        return found;
    }

    @Test
    @Tag("slow")
    void twoFirstSubmissionsAtOnceLeaveOnePrivateEngineWhichTheNextReuses() throws IOException {
        String staging = "/" + name;
        Command submit = cluster.submitOnRealJava(
                        "yarn-cluster", name, "EndAsTold", "--conf", "spark.yarn.stagingDir=" + staging)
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
        Command.Result result = cluster.submit(
                        master, name, "EndAsTold", flag, value, "--conf", "spark.yarn.stagingDir=/" + name)
                .with("return-without-stop")
                .run();

        assertThat(result.exitCode()).as("%s", result).isOne();
        assertThat(result.stderr()).hasLineCount(1).contains(message);
        assertThat(cluster.hdfs().globStatus(new org.apache.hadoop.fs.Path("/" + name + "/*/.quickmatch/application*")))
                .isEmpty();
    }
}
