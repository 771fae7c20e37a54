package dev.quickmatch.yarn.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.Launch;
import dev.quickmatch.yarn.am.StoredFile;
import dev.quickmatch.yarn.am.UserFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplicationBundleTest {
    private static final StoredFile STORED = new StoredFile(URI.create("hdfs://names/staged"), 1, 2);

    private final Map<String, String> uploads = new HashMap<>();

    @TempDir
    Path folder;

    private Path file(String name) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, name);
    }

    private static ApplicationBundle bundle(String jars, String files, Path... confFolders) throws IOException {
        Settings settings = new Settings(Map.of("spark.jars", jars, "spark.files", files));
        return new ApplicationBundle(settings, new Configuration(false), List.of(confFolders));
    }

    private Launch.UserFiles staged(ApplicationBundle bundle) throws IOException {
        return bundle.stageFiles((name, content) -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            content.writeTo(bytes);
            uploads.put(name, bytes.toString(UTF_8));
            return STORED;
        });
    }

    /** With the temporary folder mounted in two file systems, of which {@code viewfs://near} is the cluster's. */
    private ApplicationBundle bundle(Map<String, String> settings) throws IOException {
        Configuration configuration = new Configuration();
        configuration.set("fs.defaultFS", "viewfs://near");
        configuration.setBoolean("fs.viewfs.impl.disable.cache", true);
        for (String table : List.of("near", "far")) {
            configuration.set(
                    "fs.viewfs.mounttable." + table + ".link./data",
                    folder.toUri().toString());
        }
        return new ApplicationBundle(new Settings(settings), configuration, List.of());
    }

    @Test
    void nodesFetchWhatIsOnTheirFileSystemAndWhatIsOnAnotherPassesThroughHere() throws IOException {
        file("a.jar");
        file("b.tgz");

        Launch.UserFiles files = staged(bundle(Map.of(
                "spark.jars", "viewfs://near/data/a.jar,viewfs://far/data/a.jar",
                "spark.archives", "viewfs://near/data/b.tgz#near,viewfs://far/data/b.tgz#far")));

        assertThat(files.names()).containsExactly("near", "far", "a.jar", "2-a.jar");
        assertThat(files.all().get(2))
                .isInstanceOfSatisfying(
                        UserFile.Localised.class,
                        jar -> assertThat(jar.file().location())
                                .as("a path that needs no mount table")
                                .isEqualTo(folder.resolve("a.jar").toUri()));
        assertThat(files.all())
                .contains(new UserFile.Localised("far", STORED, true, false), new UserFile.Bundled("2-a.jar"));
        assertThat(uploads).isEqualTo(Map.of("archive-1.tgz", "b.tgz"));
    }

    @Test
    void whatIsOnEveryNodeIsNeitherReadNorUploaded() throws IOException {
        Launch.UserFiles files = staged(bundle(Map.of("spark.yarn.dist.jars", "local:/opt/absent.jar")));

        assertThat(files.all()).containsExactly(new UserFile.OnNode("absent.jar", "/opt/absent.jar"));
        assertThat(files.jars()).containsExactly("absent.jar");
    }

    @Test
    void anArchiveThatYarnWouldNotUnpackIsRefused() {
        assertThatThrownBy(() -> bundle(Map.of("spark.archives", file("a.rar").toString())))
                .hasMessageContainingAll("a.rar cannot be unpacked", ".tar.gz");
        assertThatThrownBy(() -> bundle(Map.of("spark.archives", "local:/opt/a.zip")))
                .hasMessageContaining("cannot unpack local:/opt/a.zip");
        assertThatThrownBy(() -> bundle(Map.of("spark.archives", "viewfs://near/data/gone.zip")))
                .hasMessage("viewfs://near/data/gone.zip does not exist.");
    }

    @Test
    void jarsOfOneNameAreBothKeptInOrder() throws IOException {
        assertThat(staged(bundle(file("a/lib.jar") + "," + file("b/lib.jar"), ""))
                        .jars())
                .containsExactly("lib.jar", "2-lib.jar");
    }

    @Test
    void whatIsBothAJarAndAFileTravelsOnce() throws IOException {
        String jar = file("lib.jar").toString();

        assertThat(staged(bundle(jar, jar)))
                .isEqualTo(new Launch.UserFiles(List.of(new UserFile.Bundled("lib.jar")), List.of("lib.jar")));
    }

    @Test
    void aFileWhoseNameIsTakenIsRefused() {
        assertThatThrownBy(() -> bundle("", file("a/x.txt") + "," + file("b/x.txt")))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("x.txt is taken", "#alias");
        assertThatThrownBy(() -> bundle("", file("x") + "#container_tokens")).isInstanceOf(UsageException.class);
    }

    @Test
    void aMissingJarIsNamed() {
        assertThatThrownBy(() -> bundle(folder.resolve("gone.jar").toString(), ""))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("gone.jar does not exist");
    }

    @Test
    void hadoopsConfigurationTravelsWithoutKeytabsOrItsDaemonsLogging() throws IOException {
        file("conf/core-site.xml");
        file("conf/hdfs.keytab");
        file("conf/log4j.properties");
        ApplicationBundle bundle = bundle("", "", folder.resolve("conf"));
        Launch launch = new Launch(
                new Settings(Map.of()), new Launch.Driver.Hosted("M", List.of()), staged(bundle), "u", "/", "", 1);

        assertThat(bundle.with(launch).listing().lines().map(line -> line.substring(0, line.indexOf(' '))))
                .containsExactly("conf/core-site.xml", "launch.properties");
    }
}
