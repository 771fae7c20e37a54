package dev.quickmatch.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StandaloneKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilesTest {
    @TempDir
    Path folder;

    @Test
    void theSecretIsWrittenOnceAndSurvivesAnEditorButNotALooseCopy() throws IOException {
        Path file = folder.resolve("new/secret");
        Settings settings = new Settings(Map.of(StandaloneKeys.SECRET_FILE.key(), file.toString()));
        assertThatThrownBy(() -> ClusterSecret.read(settings))
                .hasMessageContainingAll("there is none in " + file, "Copy the master's");

        byte[] first = ClusterSecret.readOrCreate(settings).secret().bytes();

        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", "\r\n"));
        assertThat(ClusterSecret.readOrCreate(settings).secret().bytes()).isEqualTo(first);
        Files.writeString(file, "password");
        assertThatThrownBy(() -> ClusterSecret.readOrCreate(settings))
                .hasMessageContaining("does not hold a cluster's secret")
                .hasMessageNotContaining("password");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        assertThatThrownBy(() -> ClusterSecret.read(settings)).hasMessageContaining("chmod o= " + file);
    }

    @Test
    void onlyTheOldFoldersOfEndedProgramsAreCleanedUp() throws IOException {
        WorkFolder work = new WorkFolder(folder);
        String old = Program.newId("driver");
        String running = Program.newId("app");
        String recent = Program.newId("app");
        for (String program : List.of(old, running, recent)) {
            Files.writeString(work.create(new Child.Id(program, 0)).resolve("stderr"), "text");
        }
        Files.createDirectory(folder.resolve("app-of-my-own"));
        for (String name : List.of(old, running, "app-of-my-own")) {
            Files.setLastModifiedTime(folder.resolve(name), FileTime.fromMillis(0));
        }

        work.removeOld(Set.of(running), Duration.ofDays(1));

        assertThat(folder.toFile().list()).containsExactlyInAnyOrder(running, recent, "app-of-my-own");
    }

    @Test
    void aLogIsCutAtALineAndOnlyAProgramHasOne() throws IOException {
        WorkFolder work = new WorkFolder(folder);
        Child.Id child = new Child.Id(Program.newId("app"), 7);
        Files.writeString(work.create(child).resolve("stdout"), "first\nsecond\nthird\n");

        assertThat(work.tail(child, false, 9)).isEqualTo("...\nthird\n");
        assertThat(work.tail(new Child.Id("..", 7), false, 9)).contains("no application's or driver's id");
    }
}
