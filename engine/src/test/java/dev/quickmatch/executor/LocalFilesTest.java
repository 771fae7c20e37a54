package dev.quickmatch.executor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.memory.LocalFolders;
import dev.quickmatch.protocol.PeerRequest;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a peer sends cannot lead to a file of its choice, and other users cannot read an executor's files. */
class LocalFilesTest {
    @TempDir
    Path root;

    @Test
    void theOnlyTextInAPeersRequestIsTheAddressOfAnExecutor() {
        assertThat(textFields(PeerRequest.class)).containsOnly("Peer.executorId", "Address.host");
    }

    private static Stream<String> textFields(Type type) {
        if (type instanceof ParameterizedType generic) {
            return Arrays.stream(generic.getActualTypeArguments()).flatMap(LocalFilesTest::textFields);
        }
        Class<?> plain = (Class<?>) type;
        if (plain == String.class || plain == byte[].class) {
            return Stream.of(plain.getSimpleName());
        } else if (plain.isRecord()) {
            return Arrays.stream(plain.getRecordComponents())
                    .flatMap(part -> part.getType() == String.class
                            ? Stream.of(plain.getSimpleName() + "." + part.getName())
                            : textFields(part.getGenericType()));
        }
        return plain.isInterface()
                ? Arrays.stream(plain.getPermittedSubclasses()).flatMap(LocalFilesTest::textFields)
                : Stream.empty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"../escaped", "inner/../../escaped", "ROOT/escaped"})
    void anAddedFileCannotLeaveItsFolder(String name) throws IOException {
        Path archive = root.resolve("archive.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
            zip.putNextEntry(new ZipEntry(name.replace("ROOT", root.toString())));
        }

        assertThatThrownBy(() -> AddedFiles.unpack(archive, root.resolve("files")))
                .hasMessageContaining("leads out of");
        assertThat(root.resolve("escaped")).doesNotExist();
    }

    @Test
    void localFoldersArePrivateToTheUser() throws IOException {
        try (LocalFolders folders = new LocalFolders(List.of(root.resolve("one"), root.resolve("two")))) {
            for (int i = 0; i < 2; i++) {
                assertThat(Files.getPosixFilePermissions(
                                folders.newPath("spill").getParent()))
                        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
            }
        }
    }

    @Test
    void anUnusableRootIsPassedOver() throws IOException {
        try (LocalFolders folders =
                new LocalFolders(List.of(root.resolve("good"), Files.createFile(root.resolve("file"))))) {
            assertThat(List.of(folders.newPath("a"), folders.newPath("b"), folders.newPath("c")))
                    .allMatch(path -> path.startsWith(root.resolve("good")));
        }
    }
}
