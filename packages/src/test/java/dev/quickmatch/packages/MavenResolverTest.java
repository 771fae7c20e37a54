package dev.quickmatch.packages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpServer;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UsageException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a repository of its own, as a folder and behind a password on loopback. The central one is turned off. */
class MavenResolverTest {
    @TempDir
    Path home;

    @TempDir
    Path repository;

    private HttpServer server;

    @BeforeEach
    void publishAndServe() throws Exception {
        publish(
                "app",
                "1",
                dependency("demo", "lib", "1", "")
                        + dependency("demo", "driver", "1", "<scope>runtime</scope>")
                        + dependency("demo", "absent-test", "1", "<scope>test</scope>")
                        + dependency("demo", "absent-optional", "1", "<optional>true</optional>")
                        + dependency("org.apache.spark", "spark-core_2.13", "4.0.0", ""));
        publish("lib", "1", "");
        publish("lib", "2", "");
        publish("driver", "1", "");

        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
                    Path file = Path.of(repository + exchange.getRequestURI().getPath());
                    boolean found = Files.isRegularFile(file);
                    exchange.sendResponseHeaders(found ? 200 : 404, found ? Files.size(file) : -1);
                    if (found) {
                        Files.copy(file, exchange.getResponseBody());
                    }
                    exchange.close();
                })
                .setAuthenticator(new BasicAuthenticator("repository") {
                    @Override
                    public boolean checkCredentials(String user, String password) {
                        return user.equals("ada") && password.equals("hush/1");
                    }
                });
        server.start();
    }

    @AfterEach
    void stopServing() {
        server.stop(0);
    }

    private static String dependency(String group, String artifact, String version, String more) {
        return "<dependency><groupId>" + group + "</groupId><artifactId>" + artifact + "</artifactId><version>"
                + version + "</version>" + more + "</dependency>";
    }

    private void publish(String artifact, String version, String dependencies) throws Exception {
        Path folder = Files.createDirectories(repository.resolve("demo/" + artifact + "/" + version));
        String pom = "<project><modelVersion>4.0.0</modelVersion><groupId>demo</groupId><artifactId>" + artifact
                + "</artifactId><version>" + version + "</version><dependencies>" + dependencies
                + "</dependencies></project>";
        for (Map.Entry<String, String> file :
                Map.of(".pom", pom, ".jar", artifact).entrySet()) {
            String name = artifact + "-" + version + file.getKey();
            byte[] digest =
                    MessageDigest.getInstance("SHA-1").digest(file.getValue().getBytes(UTF_8));
            Files.writeString(folder.resolve(name), file.getValue());
            Files.writeString(folder.resolve(name + ".sha1"), HexFormat.of().formatHex(digest));
        }
    }

    private String served(String password) {
        return "http://ada:" + password + "@" + server.getAddress().getAddress().getHostAddress() + ":"
                + server.getAddress().getPort();
    }

    private List<String> resolve(String packages, String excludes, Object repositories) {
        Settings settings = new Settings(Map.of(
                "spark.jars.packages",
                packages,
                "spark.jars.excludes",
                excludes,
                "spark.jars.repositories",
                repositories.toString(),
                "quickmatch.packages.central",
                ""));
        List<Path> jars = new MavenResolver(home).resolve(settings);
        assertThat(jars).allMatch(jar -> Files.isRegularFile(jar) && jar.startsWith(home.resolve(".quickmatch")));
        return jars.stream().map(jar -> jar.getFileName().toString()).toList();
    }

    @Test
    void aPackageBringsWhatItNeedsAtRunTimeButNotSpark() {
        assertThat(resolve("demo:app:1", "", repository.toUri()))
                .containsExactly("app-1.jar", "lib-1.jar", "driver-1.jar");
    }

    @Test
    void aNamedVersionWinsAndAnExclusionLeavesOut() {
        assertThat(resolve("demo:app:1,demo:lib:2", "demo:driver", repository.toUri()))
                .containsExactly("app-1.jar", "lib-2.jar");
    }

    @Test
    void whatMavenInstalledHereNeedsNoRepository() throws IOException {
        Files.createSymbolicLink(Files.createDirectory(home.resolve(".m2")).resolve("repository"), repository);

        assertThat(resolve("demo:lib:1", "", "")).containsExactly("lib-1.jar");
    }

    @Test
    void aDownloadIsKept() throws IOException {
        assertThat(resolve("demo:lib:1", "", served("hush%2F1"))).containsExactly("lib-1.jar");
        Files.delete(repository.resolve("demo/lib/1/lib-1.jar"));

        assertThat(resolve("demo:lib:1", "", served("hush%2F1"))).containsExactly("lib-1.jar");
    }

    @Test
    void aMissingPackageIsNamedWithTheRepositoriesAndWithoutTheirPasswords() {
        assertThatThrownBy(() -> resolve("demo:absent:1", "", served("hush%2F1")))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll(
                        "demo:absent", ":" + server.getAddress().getPort())
                .hasMessageNotContaining("hush");
    }

    @Test
    void aWrongPasswordAndADamagedJarAreRefused() throws IOException {
        Files.writeString(repository.resolve("demo/lib/2/lib-2.jar"), "damaged");

        assertThatThrownBy(() -> resolve("demo:lib:1", "", served("hush2")))
                .hasMessageContaining("401")
                .hasMessageNotContaining("hush");
        assertThatThrownBy(() -> resolve("demo:lib:2", "", served("hush%2F1"))).hasMessageContaining("Checksum");
    }
}
