package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplicationBundleTest {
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

    @Test
    void jarsOfOneNameAreBothKeptInOrder() throws IOException {
        assertThat(bundle(file("a/lib.jar") + "," + file("b/lib.jar"), "")
                        .files()
                        .jars())
                .containsExactly("lib.jar", "2-lib.jar");
    }

    @Test
    void whatIsBothAJarAndAFileTravelsOnce() throws IOException {
        String jar = file("lib.jar").toString();

        assertThat(bundle(jar, jar).files()).isEqualTo(new Launch.UserFiles(List.of("lib.jar"), List.of("lib.jar")));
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
        Launch launch =
                new Launch(new Settings(Map.of()), new Launch.Driver.Hosted("M", List.of()), bundle.files(), "u", "/");

        assertThat(bundle.with(launch).listing().lines().map(line -> line.substring(0, line.indexOf(' '))))
                .containsExactly("conf/core-site.xml", "launch.properties");
    }
}
