package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code ensure_built} of {@code bin/checkout.sh}, in a toy checkout where app depends on core and Maven is a fake. */
class BuildOnFirstUseIT {
    private static final String FAKE_MAVEN = """
            #!/usr/bin/env bash
            echo "$*" >> builds
            cat
            echo "Maven speaks"
            [[ ! -e broken ]] || exit 1
            while [[ -e hold ]]; do sleep 0.02; done
            mkdir -p core/target app/target
            cat core/src/main/* > core/target/core.jar
            printf %s "$PWD/core/target/core.jar" > app/target/classpath.txt
            """;
    private static final String SCRIPT = """
            #!/usr/bin/env bash
            set -euo pipefail
            . "${0%/*}/common.sh"
            touch "$QUICKMATCH_HOME/${1:-started}"
            { ensure_built app; cat; } <<< input
            """;

    private Path home;

    @BeforeEach
    void createCheckout(@TempDir Path folder) throws IOException {
        home = folder.resolve("a checkout");
        for (String file :
                new String[] {"pom.xml", "core/pom.xml", "core/src/main/A", "core/src/main/B", "app/pom.xml"}) {
            write(file, "old");
        }
        for (String file : List.of("bin/common.sh", "bin/checkout.sh")) {
            write(file, Files.readString(Checkout.ROOT.resolve(file)));
        }
        Files.setPosixFilePermissions(write("bin/mvn", FAKE_MAVEN), PosixFilePermissions.fromString("rwx------"));
        Files.setPosixFilePermissions(write("bin/script", SCRIPT), PosixFilePermissions.fromString("rwx------"));
        backdateEverything();
    }

    @Test
    void onlyTheFirstUseBuildsAndItLeavesInputAndOutputAlone() throws IOException {
        Command.Result first = script().run();
        Command.Result second = script().run();

        assertThat(first.stdout()).isEqualTo("input\n");
        assertThat(first.stderr()).startsWith("Building Quickmatch").hasLineCount(1);
        assertThat(second).isEqualTo(new Command.Result(0, "input\n", ""));
        assertThat(builds()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pom.xml", "app/pom.xml", "app/src/main/New", "core/pom.xml", "core/src/main/A"})
    void aChangedOrAddedSourceCausesABuild(String file) throws IOException {
        buildLongAgo();

        write(file, "new");
        script().run();

        assertThat(builds()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"core/src/main/B", "core/target/core.jar"})
    void aDeletionCausesABuild(String file) throws IOException {
        buildLongAgo();

        Files.delete(home.resolve(file));
        script().run();

        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void testsAndOtherModulesCauseNone() throws IOException {
        buildLongAgo();

        write("core/src/test/T", "new");
        write("other/src/main/C", "new");
        script().run();

        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void aProcessKeepsTheJarThatItOpened() throws IOException {
        buildLongAgo();
        Path jar = home.resolve("core/target/core.jar");

        try (InputStream opened = Files.newInputStream(jar)) {
            write("core/src/main/A", "new");
            script().run();

            assertThat(opened).hasContent("oldold");
            assertThat(jar).hasContent("newold");
        }
    }

    @Test
    void aFailedBuildShowsMavensOutputAndStopsTheScript() throws IOException {
        write("broken", "");

        Command.Result result = script().run();

        assertThat(result.exitCode()).isEqualTo(1);
        assertThat(result.stderr()).contains("Maven speaks", "The build failed");
        assertThat(result.stdout()).isEmpty();
    }

    @Test
    void scriptsThatStartTogetherShareOneBuild() throws Exception {
        Path hold = write("hold", "");

        try (Command.Running first = script().with("first").start();
                Command.Running second = script().with("second").start()) {
            Await.until(
                    "both scripts and a build have started",
                    () -> Stream.of("first", "second", "builds")
                            .map(home::resolve)
                            .allMatch(Files::exists));
            Files.delete(hold);

            assertThat(first.await().stdout()).isEqualTo("input\n");
            assertThat(second.await().stdout()).isEqualTo("input\n");
        }
        assertThat(builds()).isEqualTo(1);
    }

    private Command script() {
        return Command.of(home.resolve("bin/script")).env("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
    }

    private int builds() throws IOException {
        return Files.readAllLines(home.resolve("builds")).size();
    }

    /** File times are too coarse to order a build and a change that follows it at once. */
    private void buildLongAgo() throws IOException {
        assertThat(script().run().exitCode()).isZero();
        backdateEverything();
    }

    private void backdateEverything() throws IOException {
        try (Stream<Path> paths = Files.walk(home)) {
            for (Path path : paths.toList()) {
                Files.setLastModifiedTime(path, FileTime.fromMillis(1_000_000_000_000L));
            }
        }
    }

    private Path write(String file, String text) throws IOException {
        Path path = home.resolve(file);
        Files.createDirectories(path.getParent());
        return Files.writeString(path, text);
    }
}
