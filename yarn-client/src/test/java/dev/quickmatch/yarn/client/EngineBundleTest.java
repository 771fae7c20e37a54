package dev.quickmatch.yarn.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EngineBundleTest {
    @TempDir
    Path folder;

    private static String nameOf(Path entry) throws IOException {
        return EngineBundle.fileName(EngineBundle.of(List.of(entry)));
    }

    @Test
    void holdsTheEngineAndEachOfItsLibrariesButNothingElseOnTheClassPath() throws IOException {
        String listing = EngineBundle.ofThisJvm().listing();

        assertThat(listing).contains("hadoop-yarn-client-", "kryo-").doesNotContain("junit", "test-classes");
        assertThat(listing.lines())
                .hasSize(EngineBundle.libraries().size()
                        + List.of("core", "am", "manifest").size());
    }

    @Test
    void theNameFollowsContentAndNotTime() throws IOException {
        Path file = Files.writeString(folder.resolve("A.class"), "one");
        String first = nameOf(folder);

        Files.setLastModifiedTime(file, FileTime.fromMillis(0));
        assertThat(nameOf(folder)).isEqualTo(first);

        Files.writeString(file, "two");
        assertThat(nameOf(folder)).isNotEqualTo(first);
    }

    @Test
    void aLibraryIsFoundUnderAnotherVersionOrAPackagersPrefix() {
        EngineBundle.Library library = new EngineBundle.Library("netty-transport", "4.1");
        Path sibling = Path.of("netty-transport-native-4.1.jar");
        Path renamed = Path.of("io.netty.netty-transport-4.2.jar");
        Path exact = Path.of("netty-transport-4.1.jar");

        assertThat(library.findIn(List.of(sibling))).isEmpty();
        assertThat(library.findIn(List.of(sibling, renamed))).contains(renamed);
        assertThat(library.findIn(List.of(renamed, exact))).contains(exact);
    }

    @Test
    void theClassPathIncludesWhatAManifestNames() throws IOException {
        Path classes = Files.createDirectory(folder.resolve("my classes")).toRealPath();
        Path booter = folder.resolve("booter.jar");
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.CLASS_PATH, "my%20classes/ missing.jar booter.jar");
        new JarOutputStream(Files.newOutputStream(booter), manifest).close();

        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {booter.toRealPath().toUri().toURL()}, null)) {
            assertThat(ClassPath.of(loader)).containsExactly(booter.toRealPath(), classes);
        }
    }
}
