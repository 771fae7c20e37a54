package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.SharedFile;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SubmissionTest {
    @TempDir
    Path folder;

    private String app;

    @BeforeEach
    void writeTheApplication() throws IOException {
        app = jar("app.jar", Map.of(Attributes.Name.MAIN_CLASS, "demo.Declared"));
    }

    @Test
    void theManifestGivesTheClassAndTheClassGivesTheName() {
        Submission submission = submission(app);

        assertThat(submission.mainClass()).isEqualTo("demo.Declared");
        assertThat(submission.settings().get(Keys.APP_NAME)).isEqualTo("demo.Declared");
    }

    @Test
    void flagsBeatBoth() {
        Submission submission = submission("--class", "demo.Other", "--name", "mine", app);

        assertThat(submission.mainClass()).isEqualTo("demo.Other");
        assertThat(submission.settings().get(Keys.APP_NAME)).isEqualTo("mine");
    }

    @Test
    void onlyADriverInThisJvmListsTheApplicationAmongItsJars() throws IOException {
        String library = jar("library.jar", Map.of());

        Submission submission = submission("--jars", folder + "/*.jar", app);

        assertThat(submission.settings().get(Keys.JARS)).containsExactly(library);
        assertThat(submission.driverSettings().get(Keys.JARS)).containsExactly(app, library);
    }

    @Test
    void localFilesBecomeAbsoluteAndKeepTheirAliases() {
        Submission submission = submission("--files", "pom.xml#alias,hdfs:///data/b.txt", app);

        assertThat(submission.settings().get(Keys.FILES))
                .containsExactly(Path.of("pom.xml").toAbsolutePath() + "#alias", "hdfs:///data/b.txt");
    }

    @Test
    void wildcardsMatchInAnyPartOfAPathHereAndOnAnotherFileSystem() throws IOException {
        Files.createDirectory(folder.resolve("v1"));
        String first = jar("v1/a.jar", Map.of());
        String second = jar("v1/b.jar", Map.of());
        String mount = "spark.hadoop.fs.viewfs.mounttable.wild.link./apps=" + folder.toUri();

        Settings settings = submission(
                        "--conf=" + mount,
                        "--files=" + folder + "/v?/*.jar",
                        "--archives=" + folder + "/v*/a.*#env,viewfs://wild/apps/v1/b.*#remote",
                        app)
                .settings();

        assertThat(settings.get(Keys.FILES)).containsExactly(first, second);
        assertThat(settings.get(Keys.ARCHIVES)).containsExactly(first + "#env", "viewfs://wild/apps/v1/b.jar#remote");
    }

    @Test
    void aLocalUriNeedsItsFileOnlyWhereTheDriverRuns() {
        Submission submission = submission("--master=yarn-cluster", "--class=X", "local:/opt/absent.jar");

        assertThat(submission.appJar()).isEqualTo("local:/opt/absent.jar");
        assertThat(submission("--master=yarn", "local:" + app).driverSettings().get(Keys.JARS))
                .containsExactly("local:" + app);
        assertRefused("/opt/absent.jar does not exist", "--master=yarn", "--class=X", "local:/opt/absent.jar");
        assertRefused("Name its main class with --class", "--master=yarn-cluster", "local:/opt/absent.jar");
    }

    @Test
    void yarnsOwnListsCountOnlyOnYarn() {
        String files = "--conf=spark.yarn.dist.files=pom.xml";

        assertThat(submission("--master=yarn", files, app).settings().get(Keys.FILES))
                .containsExactly(Path.of("pom.xml").toAbsolutePath().toString());
        assertThat(submission(files, app).settings().get(Keys.FILES)).isEmpty();
    }

    @Test
    void aCommaInTheJarsFolderDoesNotSplitTheList() throws IOException {
        Files.createDirectory(folder.resolve("a, b"));
        String jar = jar("a, b/app.jar", Map.of());

        List<String> jars = submission("--class", "X", jar).driverSettings().get(Keys.JARS);

        assertThat(jars).hasSize(1);
        assertThat(SharedFile.parse(jars.get(0)).localPath()).contains(Path.of(jar));
    }

    @Test
    void clusterModeLeavesARemoteJarWhereItIs() {
        Submission submission = submission("--master", "yarn-cluster", "--class", "X", "hdfs:///apps/app.jar");

        assertThat(submission.appJar()).isEqualTo("hdfs:///apps/app.jar");
        assertThat(submission.localJars()).isEmpty();
    }

    @Test
    void clientModeFetchesAJarThroughHadoop() {
        String mount = "spark.hadoop.fs.viewfs.mounttable.test.link./apps=" + folder.toUri();

        Submission submission = submission("--conf", mount, "viewfs://test/apps/app.jar");

        assertThat(submission.mainClass()).isEqualTo("demo.Declared");
        assertThat(submission.localJars().get(0)).hasSameBinaryContentAs(Path.of(app));
        assertRefused("viewfs://test/apps/no.jar does not exist", "--conf", mount, "viewfs://test/apps/no.jar");
    }

    @Test
    void eachMistakeIsNamed() throws IOException {
        assertRefused("absent.jar does not exist", "absent.jar");
        assertRefused("is a folder", folder.toString());
        assertRefused("pom.xml is not a jar", "--class", "X", "pom.xml");
        assertRefused("has no Main-Class", jar("bare.jar", Map.of()));
        assertRefused("does not support R", "job.R");
        assertRefused("absent.txt does not exist", "--files", "absent.txt#alias", app);
        assertRefused("No jar matches", "--jars", folder + "/*.war", app);
        assertRefused("for spark.locality.wait", "--conf", "spark.locality.wait=soon", app);
        assertRefused("expected group:artifact:version, not a:b", "--packages", "a:b", app);
        assertRefused("an alias can name only one", "--files", folder + "/*.jar#alias", app);
    }

    @Test
    void theDescriptionHidesSecrets() {
        String description = submission(
                        "--conf=spark.hadoop.fs.s3a.access.key=hush1",
                        "--conf=spark.ssl.keyPassword=hush2",
                        "--driver-java-options=-Ddb.password=hush3",
                        "--conf=spark.myapp.db=postgresql://ann:hush4@db/x",
                        "--queue=night",
                        app,
                        "hush5")
                .describe();

        assertThat(description)
                .contains("spark.ssl.keyPassword=(hidden)", "spark.yarn.queue=night")
                .doesNotContain("hush");
    }

    private static void assertRefused(String message, String... words) {
        assertThatThrownBy(() -> submission(words))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining(message);
    }

    private static Submission submission(String... words) {
        Arguments arguments = Arguments.parse(List.of(words));
        List<String> operands = arguments.operands();
        return Submission.of(
                LaunchSettings.of(arguments, Map.of()),
                operands.get(0),
                arguments.value(Flag.CLASS),
                operands.subList(1, operands.size()));
    }

    private String jar(String name, Map<Attributes.Name, String> attributes) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.forEach(manifest.getMainAttributes()::put);
        Path path = folder.resolve(name);
        new JarOutputStream(Files.newOutputStream(path), manifest).close();
        return path.toString();
    }
}
