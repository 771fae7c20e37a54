package dev.quickmatch.it;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code bin/spark-submit} with local masters. */
class SparkSubmitIT {
    private static final Path JAR = Checkout.JOBS_JAR;
    private static final Path SCRIPT = Checkout.ROOT.resolve("bin/spark-submit");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    --mastr local JAR                          | Unknown option --mastr
                    --kill application_1_1 JAR                 | take one application's id, and no jar
                    --status application_1_1                   | set HADOOP_CONF_DIR or YARN_CONF_DIR
                    --master mesos://127.0.0.1:5050 JAR        | not supported; use local,
                    --driver-memory lots JAR                   | "lots" for --driver-memory
                    --driver-java-options -Xmx2g JAR           | set the heap with --driver-memory
                    --class jobs.EndOfMain absent.jar          | absent.jar does not exist
                    --class jobs.Absent JAR                    | Class jobs.Absent is not in test-jobs.jar
                    --master yarn-cluster --class jobs.No JAR  | Class jobs.No is not in test-jobs.jar
                    --files absent.txt JAR                     | absent.txt does not exist
                    JAR                                        | Name the class with --class
                    """)
    void aMistakeGetsOneLineAndNoStackTrace(String line, String message) {
        Command command = submit();
        for (String word : line.split(" ", -1)) {
            command.with(word.equals("JAR") ? JAR : word);
        }

        Command.Result result = command.run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stderr()).contains(message).hasLineCount(1);
        assertThat(result.stdout()).isEmpty();
    }

    @Test
    void aWrongJavaHomeIsNamed() {
        Command.Result result = submit("--version").env("JAVA_HOME", folder).run();

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.stderr()).contains("JAVA_HOME is " + folder).hasLineCount(1);
    }

    @Test
    void helpAndVersionGoToStandardOutput() {
        assertThat(succeed(submit("--help")).stdout()).contains("Usage: spark-submit", "--num-executors N");
        assertThat(succeed(submit("--version")).stdout()).startsWith("Quickmatch ");
    }

    @Test
    void argumentsArriveUnchanged() {
        List<String> words =
                List.of("", "--help", "--master", "a  b", "$HOME `id`", "\"'\\", "{{x}}\n", "*", "@pom.xml");

        Command.Result result =
                succeed(submit("--class", "jobs.DescribeLaunch", JAR).with(words.toArray()));

        assertThat(result.stdout().lines().filter(line -> line.startsWith("argument=")))
                .containsExactlyElementsOf(words.stream()
                        .map(word -> "argument=" + URLEncoder.encode(word, UTF_8))
                        .toList());
    }

    @Test
    void theScriptBecomesTheDriverWithItsInputEvenWithoutALocale() {
        String line = "unset LANG LC_ALL LC_CTYPE; echo shell=$$; exec \"$@\" $'\\xc3\\xa9' <<< typed";

        String output = succeed(Command.of(Path.of("bash"), "-c", line, "bash", SCRIPT)
                        .with("--class", "jobs.DescribeLaunch", JAR))
                .stdout();

        assertThat(output.lines()).contains("pid=" + value("shell", output), "input=typed", "argument=%C3%A9");
    }

    @Test
    void itWorksFromAnotherFolderThroughAChainOfSymlinks() throws IOException {
        Path links = Files.createDirectory(folder.resolve("my links"));
        Files.createSymbolicLink(links.resolve("first"), SCRIPT);
        Path second = Files.createSymbolicLink(links.resolve("second"), Path.of("first"));
        Path jar = Files.copy(JAR, links.resolve("my job.jar"));

        Command.Result result = succeed(Command.of(second, "--class", "jobs.DescribeLaunch", "my job.jar")
                .in(links));

        assertThat(result.stdout().lines())
                .contains("spark.jars=" + jar.toRealPath(), "spark.app.name=jobs.DescribeLaunch");
    }

    @Test
    void codeBeatsFlagsWhichBeatTheConfFolder() throws IOException {
        Files.writeString(folder.resolve("spark-env.sh"), "TEST_VARIABLE=set$UNSET_VARIABLE");
        Files.writeString(folder.resolve("spark-defaults.conf"), """
                spark.test.file file
                spark.test.flag file
                spark.test.code file
                spark.driver.memory 200m
                spark.executor.memroy 1g
                """);

        Command.Result result = succeed(submit("-c", "spark.test.flag=flag", "-c", "spark.test.code=flag")
                .with("--class", "jobs.DescribeLaunch", JAR));

        assertThat(result.stdout().lines())
                .contains("spark.test.file=file", "spark.test.flag=flag", "spark.test.code=code", "variable=set");
        assertThat(Integer.parseInt(value("heapMib", result.stdout()))).isBetween(150, 200);
        assertThat(result.stderr())
                .contains("Did you mean spark.executor.memory?")
                .hasLineCount(1);
    }

    @Test
    void theLogsOfAJobDoNotFollowHadoopsOwnConfiguration() throws IOException {
        Path hadoop = Files.createDirectory(folder.resolve("hadoop"));
        Files.writeString(hadoop.resolve("log4j.properties"), """
                log4j.rootLogger=DEBUG, out
                log4j.appender.out=org.apache.log4j.ConsoleAppender
                log4j.appender.out.layout=org.apache.log4j.SimpleLayout
                """);
        Path text = Files.write(folder.resolve("latin1.txt"), new byte[] {'g', 'r', (byte) 0xFC, 'n'});

        Command.Result result = succeed(submit("--class", "jobs.CountWords", JAR, text, folder.resolve("out"))
                .env("HADOOP_CONF_DIR", hadoop));

        assertThat(result.stdout()).doesNotContain("DEBUG");
        assertThat(result.stderr()).contains("WARN", "latin1.txt is not UTF-8").hasLineCount(1);
    }

    @Test
    void aFileInUtf16IsReadByItsMark() throws IOException {
        Path text = Files.writeString(folder.resolve("wide.txt"), "caf\u00e9\r\ncaf\u00e9", UTF_16);
        Path out = folder.resolve("out");

        succeed(submit("--class", "jobs.CountWords", JAR, text, out));

        try (Stream<Path> parts =
                Files.list(out).filter(file -> file.getFileName().toString().startsWith("part-"))) {
            assertThat(parts).flatMap(Files::readAllLines).containsExactly("caf\u00e9 2");
        }
    }

    @Test
    void aFileInUtf16WithoutAMarkGetsOneLineAndNoStackTrace() throws IOException {
        Path text = Files.writeString(folder.resolve("wide.txt"), "some words", UTF_16LE);

        Command.Result result = submit("--class", "jobs.CountWords", JAR, text, folder.resolve("out"))
                .run();

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.stderr().lines().filter(line -> !line.contains(" WARN ")))
                .singleElement()
                .asString()
                .contains("wide.txt seems to be UTF-16LE", "quickmatch.text.charset");
    }

    @Test
    void theDriverGetsItsOptionsAndClassPath() throws IOException {
        Path extra = Files.createDirectory(folder.resolve("extra"));
        Files.createFile(extra.resolve("test-resource.txt"));
        Files.createFile(folder.resolve("test-resource.txt"));

        String output = succeed(submit("--driver-java-options", "-Dtest.property='a b'", "--driver-class-path", extra)
                        .with("--class", "jobs.DescribeLaunch", JAR))
                .stdout();

        assertThat(value("property", output)).isEqualTo("a b");
        assertThat(value("resource", output)).endsWith("/extra/test-resource.txt");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local[2]", "local-cluster[1,1,256]"})
    void filesArchivesAndJarsReachTheDriverAndTasks(String master) throws IOException {
        Files.writeString(folder.resolve("data.txt"), "from the file");
        Files.writeString(folder.resolve("packed.txt"), "from the archive");
        succeed(Command.of(Path.of("tar"), "czf", "data.tgz", "packed.txt").in(folder));
        writeLibraryJar();

        Command.Result result = succeed(submit("--master", master, "--files", "data.txt#alias", "--jars", "library.jar")
                .with("--archives", "*.tgz#data")
                .with("--class", "jobs.UseShippedFiles", JAR, "Library", "alias", "data/packed.txt"));

        assertThat(result.stdout().lines())
                .containsExactly(
                        "driver: from the file, from the archive, from the jar",
                        "task: from the file, from the archive, from the jar");
        assertThat(result.stderr()).isEmpty();
    }

    @Test
    void aPackageReachesTheDriverAndTasksAndItsResolverDoesNot() throws IOException {
        writeLibraryJar();
        Path release = Files.createDirectories(folder.resolve("repository/demo/library/1"));
        Files.move(folder.resolve("library.jar"), release.resolve("library-1.jar"));

        Command.Result result = succeed(submit("--master", "local-cluster[1,1,256]", "--packages", "demo:library:1")
                .with("--repositories", folder.resolve("repository").toUri())
                .with("-c", "quickmatch.packages.central=", "--driver-java-options", "-Duser.home=" + folder)
                .with("--class", "jobs.UseShippedFiles", JAR, "Library"));

        assertThat(result.stdout().lines()).containsExactly("driver: from the jar", "task: from the jar");
        assertThat(Checkout.ROOT.resolve("launcher/target/classpath.txt"))
                .content()
                .doesNotContain("maven-resolver");
    }

    @Test
    void anExceptionInAFunctionIsTheCauseOfASparkException() {
        Command.Result result =
                submit("--class", "jobs.EndOfMain", JAR, "throw").run();

        assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
        assertThat(result.stderr())
                .containsSubsequence("org.apache.spark.SparkException", "Caused by: java.lang.NumberFormatException");
    }

    @Test
    void theProgramChoosesItsExitCode() {
        assertThat(submit("--class", "jobs.EndOfMain", JAR, "exit").run().exitCode())
                .isEqualTo(7);
    }

    @Test
    void theJvmEndsWithTheProgramsLastThread() {
        assertThat(succeed(submit("--class", "jobs.EndOfMain", JAR, "leave-a-thread"))
                        .stdout())
                .isEqualTo("counted 2\n");
    }

    @Test
    void anIgnoredSettingIsNamedOnceAndAnotherEndsTheJvmWithMain() {
        Command.Result result = succeed(submit("-c", "spark.plugins=com.example.Plugin")
                .with("-c", "spark.submit.callSystemExitOnMainExit=true")
                .with("--class", "jobs.EndOfMain", JAR, "leave-a-thread"));

        assertThat(result.stderr()).contains("Ignoring spark.plugins").hasLineCount(1);
        assertThat(result.stdout()).isEmpty();
    }

    @Test
    void aLocalJobLoadsNeitherHadoopNorNettyAndDoesNotStartLog4j() throws IOException {
        succeed(submit("--driver-java-options", "-Xlog:class+load:file=classes.log")
                .with("--class", "jobs.EndOfMain", JAR, "leave-a-thread"));

        assertThat(Files.readAllLines(folder.resolve("classes.log")))
                .anyMatch(line -> line.contains(" jobs.EndOfMain "))
                .filteredOn(
                        line -> line.matches(
                                ".*] (org.apache.hadoop|io.netty|dev.quickmatch.yarn|org.apache.logging.log4j.core.appender)\\..*"))
                // The JVM loads these, and runs none of their code, to verify the API's signatures.
                .filteredOn(line -> !line.matches(".*\\.(io.Writable|conf.Configuration|mapred.JobConf) .*"))
                .isEmpty();
    }

    @Test
    void theEngineLoadsFromAnArchiveOfClasses() throws IOException {
        succeed(submit("--driver-java-options", "-Xlog:class+load:file=classes.log")
                .with("--class", "jobs.DescribeLaunch", JAR));

        assertThat(Files.readAllLines(folder.resolve("classes.log")))
                .filteredOn(line -> line.contains(" org.apache.spark.SparkConf "))
                .singleElement()
                .asString()
                .contains("source: shared objects file");
    }

    /** Runs in the temporary folder, which is also the conf folder, so that the developer's own has no say. */
    private Command submit(Object... arguments) {
        return Command.of(SCRIPT, arguments).in(folder).env("SPARK_CONF_DIR", folder);
    }

    private static Command.Result succeed(Command command) {
        Command.Result result = command.run();
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result;
    }

    private static String value(String name, String output) {
        return output.lines()
                .filter(line -> line.startsWith(name + "="))
                .map(line -> line.substring(name.length() + 1))
                .findFirst()
                .orElseThrow();
    }

    private void writeLibraryJar() throws IOException {
        Path build = Files.createDirectory(folder.resolve("build"));
        Path source = Files.writeString(
                build.resolve("Library.java"),
                "public class Library { public String toString() { return \"from the jar\"; } }");
        runTool("javac", "-proc:none", source.toString());
        runTool("jar", "cf", folder.resolve("library.jar").toString(), "-C", build.toString(), "Library.class");
    }

    private static void runTool(String name, String... arguments) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
