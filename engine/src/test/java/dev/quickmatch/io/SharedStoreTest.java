package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.net.Secret;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedStoreTest {
    private static final HadoopSettings HADOOP = new HadoopSettings(Map.of());

    private final FileSystems fileSystems = new FileSystems();

    @TempDir
    Path folder;

    @AfterEach
    void close() {
        fileSystems.close();
    }

    private static List<String> read(SharedChunkFile.Reader in, int partition) throws IOException {
        List<String> chunks = new ArrayList<>();
        for (in.seek(partition, 0); in.map() != SharedChunkFile.END; ) {
            chunks.add(in.map() + " " + HexFormat.of().formatHex(in.next()));
        }
        return chunks;
    }

    @Test
    void aPartitionIsReadAsItWasWrittenOrNotAtAllHoweverItsFileIsDamaged() throws IOException {
        int refusals = 0;
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            SharedStore store = new SharedStore(
                    null, null, HADOOP, seed % 4 == 0 ? Secret.generate().bytes() : null);
            List<List<String>> expected = new ArrayList<>();
            String file;
            try (SharedChunkFile.Writer out = store.create(folder.toUri().toString(), "test", fileSystems)) {
                for (int partitions = 1 + random.nextInt(4); partitions > 0; partitions--) {
                    List<String> chunks = new ArrayList<>();
                    for (int map = random.nextInt(4); map < 4 && random.nextInt(4) > 0; map += random.nextInt(2)) {
                        byte[] chunk = new byte[1 + random.nextInt(60)];
                        random.nextBytes(chunk);
                        out.add(map, chunk);
                        chunks.add(map + " " + HexFormat.of().formatHex(chunk));
                    }
                    out.endPartition();
                    expected.add(chunks);
                }
                file = out.finish().executorId();
            }
            Path local = Path.of(URI.create(file));
            byte[] bytes = Files.readAllBytes(local);
            boolean whole = seed % 3 == 0;
            if (seed % 3 == 1) {
                bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            }
            Files.write(local, seed % 3 == 2 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);

            for (int partition = 0; partition < expected.size(); partition++) {
                try (SharedChunkFile.Reader in = store.open(file, fileSystems)) {
                    assertThat(read(in, partition)).as("seed %s", seed).isEqualTo(expected.get(partition));
                } catch (IOException e) {
                    assertThat(whole).as("seed %s: %s", seed, e).isFalse();
                    assertThat(e).hasMessageContaining("is damaged");
                    refusals++;
                }
            }
        }
        assertThat(refusals).isGreaterThan(100);
    }

    @Test
    void anUnfinishedFileIsDeletedAndAFolderThatIsNotSharedIsNotMade() throws IOException {
        SharedStore store = new SharedStore(null, null, HADOOP, null);

        store.create(folder.toUri().toString(), "test", fileSystems).close();

        assertThatThrownBy(() -> store.create(folder.resolve("other").toUri().toString(), "test", fileSystems))
                .hasMessageContaining("all executors share");
        assertThat(folder).isEmptyDirectory();
    }

    private Path lease() throws IOException {
        var parent = new org.apache.hadoop.fs.Path(folder.toUri());
        return Path.of(new LeasedFolder(fileSystems.unchecked(parent, HADOOP), parent).path.toUri());
    }

    @Test
    void aFolderIsPrivateAndGoesWithItsProcessOrItsLease() throws Exception {
        Path alive = lease();
        Path killed = lease();
        Path elsewhere = lease();
        Path expired = lease();
        Path foreign = Files.createDirectory(folder.resolve("quickmatch-store-of-my-own"));
        Process gone = new ProcessBuilder("true").start();
        gone.waitFor();
        Path lease = killed.resolve(LeasedFolder.LEASE);
        Files.writeString(lease, Files.readString(lease).replaceFirst(" \\d+", " " + gone.pid()));
        Files.writeString(elsewhere.resolve(LeasedFolder.LEASE), "another-machine " + gone.pid() + "\n");
        FileTime longAgo = FileTime.from(Instant.now().minus(LeasedFolder.LEASE_LENGTH.multipliedBy(2)));
        Files.setLastModifiedTime(expired.resolve(LeasedFolder.LEASE), longAgo);
        Files.setLastModifiedTime(foreign, longAgo);

        Path later = lease();

        assertThat(Files.getPosixFilePermissions(later)).isEqualTo(PosixFilePermissions.fromString("rwx------"));
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left).containsExactlyInAnyOrder(alive, elsewhere, foreign, later);
        }
    }
}
