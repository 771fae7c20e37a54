package dev.quickmatch.yarn.client;

import static org.apache.hadoop.yarn.api.records.YarnApplicationState.KILLED;
import static org.apache.hadoop.yarn.api.records.YarnApplicationState.RUNNING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.UsageException;
import dev.quickmatch.yarn.am.StoredFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.yarn.api.records.ApplicationId;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StagingTest {
    private static final String USER = System.getProperty("user.name");
    private static final String PLANTED = "planted";

    private final List<String> warnings = new ArrayList<>();
    private final Bundle engine = new Bundle();

    /** On which whatever has the planted content belongs to another user. */
    private final RawLocalFileSystem files = new RawLocalFileSystem() {
        @Override
        public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
            FileStatus real = super.getFileStatus(path);
            return real.isFile() && real.getLen() == PLANTED.length()
                    ? new FileStatus(real.getLen(), false, 1, 1, 1, 1, null, "mallory", "users", real.getPath())
                    : real;
        }
    };

    @TempDir
    Path home;

    @BeforeEach
    void prepare() throws IOException {
        files.initialize(URI.create("file:///"), new Configuration(false));
        engine.add("engine", new byte[] {1});
    }

    private Staging staging(String user, String cluster) {
        return new Staging(files, new org.apache.hadoop.fs.Path(home.toUri()), user, cluster);
    }

    private ApplicationId stage(Staging staging, int number) throws IOException {
        ApplicationId id = ApplicationId.newInstance(7, number);
        staging.create(id, warnings::add);
        staging.putApplication(id, new Bundle());
        return id;
    }

    @Test
    void aFolderThatWasOpenBecomesPrivate() throws IOException {
        Path root = Files.createDirectory(home.resolve(".quickmatch"));
        Files.setPosixFilePermissions(root, PosixFilePermissions.fromString("rwxrwxrwx"));

        ApplicationId id = stage(staging(USER, "a"), 1);

        for (Path folder : List.of(root, root.resolve(id.toString()))) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder)))
                    .isEqualTo("rwx------");
        }
        assertThat(warnings).isEmpty();
    }

    @Test
    void anotherUsersFolderIsRefused() throws IOException {
        Files.createDirectory(home.resolve(".quickmatch"));

        assertThatThrownBy(() -> stage(staging("ada", "a"), 1))
                .isInstanceOf(UsageException.class)
                .hasMessageContainingAll("belongs to " + USER, "spark.yarn.stagingDir");
        assertThat(home.resolve(".quickmatch")).isEmptyDirectory();
    }

    @Test
    void aFolderAboveThatAnyoneCanChangeDrawsAWarning() throws IOException {
        Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwxrwxrwx"));

        stage(staging(USER, "a"), 1);

        assertThat(warnings).singleElement().asString().contains("any user can write to file:" + home);
    }

    @Test
    void anEngineThatAnotherUserPutThereIsNeverRun() throws IOException {
        Staging staging = staging(USER, "a");
        ApplicationId id = stage(staging, 1);
        Files.writeString(home.resolve(".quickmatch").resolve(EngineBundle.fileName(engine)), PLANTED);

        StoredFile cached = staging.cachedEngine(id, engine);

        assertThat(Path.of(cached.location())).hasBinaryContent(engine.toBytes());
    }

    @Test
    void orphansAreThoseThatHaveEndedOrThatThisClusterHasLongNotKnown() throws IOException {
        Staging staging = staging(USER, "a");
        FakeYarn yarn = new FakeYarn();
        ApplicationId running = stage(staging, 1);
        ApplicationId killed = stage(staging, 2);
        ApplicationId unknown = stage(staging, 3);
        ApplicationId elsewhere = stage(staging(USER, "b"), 4);
        yarn.reports.put(running, FakeYarn.report(RUNNING, 1));
        yarn.reports.put(killed, FakeYarn.report(KILLED, 1));
        long nowMillis = System.currentTimeMillis();

        OrphanedStagingFolders.remove(staging, yarn, nowMillis);
        assertThat(staging.folders())
                .map(Staging.Folder::application)
                .containsExactlyInAnyOrder(running, unknown, elsewhere);

        OrphanedStagingFolders.remove(staging, yarn, nowMillis + 2 * OrphanedStagingFolders.LONGEST_UPLOAD.toMillis());
        assertThat(staging.folders()).map(Staging.Folder::application).containsExactlyInAnyOrder(running, elsewhere);
    }
}
