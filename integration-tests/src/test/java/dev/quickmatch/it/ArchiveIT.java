package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Version;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked under a path with a space, on a machine whose Maven fails. */
@UsesCluster
class ArchiveIT {
    private static final Path ARCHIVE =
            Checkout.ROOT.resolve("distribution/target/quickmatch-" + Version.quickmatch() + ".tar.gz");

    @TempDir
    static Path folder;

    private static Path home;
    private static List<String> unpacked;

    @BeforeAll
    static void unpack() throws IOException {
        Path parent = Files.createDirectory(folder.resolve("my tools"));
        assertThat(Command.of(Path.of("tar"), "-xzf", ARCHIVE, "-C", parent)
                        .run()
                        .exitCode())
                .isZero();
        home = parent.resolve("quickmatch-" + Version.quickmatch());
        unpacked = contents();
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("bin")).resolve("mvn"), Path.of("/usr/bin/false"));
    }

    @AfterEach
    void nothingWasWrittenIntoIt() throws IOException {
        assertThat(contents()).isEqualTo(unpacked);
    }

    private static List<String> contents() throws IOException {
        try (Stream<Path> files = Files.walk(home)) {
            return files.map(file -> home.relativize(file) + " " + file.toFile().lastModified())
                    .sorted()
                    .toList();
        }
    }

    private static Command script(String name, Object... arguments) {
        return Command.of(home.resolve("bin").resolve(name), arguments)
                .in(folder)
                .env("XDG_CACHE_HOME", folder.resolve("cache"))
                .env("PATH", folder.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    }

    @Test
    void itIsSmallAndNamesEachLibrarysLicence() throws IOException {
        String licences = Files.readString(home.resolve("licenses/THIRD-PARTY.txt"));

        assertThat(Files.size(ARCHIVE)).isLessThan(223_000_000 / 2);
        List<String> listed = Pattern.compile(":([\\w.-]+):([\\w.-]+) - ")
                .matcher(licences)
                .results()
                .map(library -> library.group(1) + "-" + library.group(2))
                .toList();
        try (Stream<Path> files = Files.walk(home.resolve("jars"))) {
            assertThat(files.map(file -> file.getFileName().toString()))
                    .filteredOn(name -> name.endsWith(".jar")
                            && !name.startsWith("quickmatch-")
                            && !name.endsWith("-" + Version.quickmatch() + ".jar"))
                    .hasSizeGreaterThan(100)
                    .filteredOn(name -> listed.stream().noneMatch(name::startsWith))
                    // Maven lists one version of an artifact. Scala 2.12 has the licence of Scala 2.13.
                    .allMatch(name -> name.matches("scala-(library|reflect)-.*"));
        }
        assertThat(unpacked).anyMatch(file -> file.matches("licenses/hadoop-common.*NOTICE.*"));
        assertThat(List.of("Apache-2.0.txt", "BSD.txt", "MIT.txt"))
                .allMatch(name -> Files.isRegularFile(home.resolve("licenses/" + name)));
        assertThat(unpacked).anyMatch(file -> file.matches("licenses/jersey-common.*LICENSE.*"));
        assertThat(licences.lines().filter(line -> line.strip().startsWith("(")))
                .as("libraries under a licence whose text is not at the top of the folder")
                .filteredOn(line -> !Pattern.compile("Apache|BSD|MIT|Go license|EPL 2")
                        .matcher(line)
                        .find())
                .allMatch(line -> unpacked.stream()
                        .anyMatch(file -> file.matches(
                                "licenses/" + line.replaceAll(".*:([\\w.-]+):[\\w.-]+ - .*", "$1") + ".*LICENSE.*")));
        assertThat(home.resolve("conf/spark-defaults.conf.template")).isRegularFile();
    }

    @Test
    void itHoldsTheLibrariesThatWereTestedAndNoStaleOne() throws IOException {
        String tested = Files.readString(Checkout.ROOT.resolve("launcher/target/classpath.txt"));

        assertThat(home.resolve("jars").toFile().list())
                .containsExactlyInAnyOrderElementsOf(Stream.concat(
                                Stream.of(
                                        "quickmatch-launcher.jar",
                                        "packages",
                                        "python",
                                        "shell",
                                        "scala-shell",
                                        "rdd-core-2.12"),
                                Stream.of(tested.split(File.pathSeparator, -1)).map(jar -> new File(jar).getName()))
                        .toList());
    }

    @Test
    void itsShellRunsAJobLocally() throws IOException {
        Path typed = Files.writeString(
                folder.resolve("typed"),
                "System.out.println(sc.parallelize(List.of(3, 4)).map(n -> n * n).collect())\n");

        Command.Result result = script("spark-shell", "--master", "local[1]", "--driver-memory", "256m", "-i", typed)
                .run();

        assertThat(result.stdout()).as("%s", result).contains("[9, 16]");
    }

    @Test
    void itsExampleRunsOnYarn(TestCluster cluster) {
        Command.Result result = cluster.against(script("run-example", "--master", "yarn-client", "--num-executors", 1))
                .with("--driver-memory", "256m", "--executor-memory", "256m", "KMeans")
                .run();

        assertThat(result.stdout().lines()).as("%s", result).containsExactly("1.0 1.0", "5.0 9.0", "9.0 3.0");
    }
}
