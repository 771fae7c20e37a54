package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.quickmatch.config.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.PrivilegedExceptionAction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.UserGroupInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading text where a site has its own codecs, or keeps its files in an object store. */
class SiteSetupsTest {
    private static final List<Object> LINES =
            IntStream.range(0, 5000).<Object>mapToObj(n -> "line " + n).toList();
    private static final byte[] TEXT = LINES.stream()
            .map(line -> line + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);

    @TempDir
    Path folder;

    /** The local disk under another scheme. Like S3A, it reports localhost for every block. It refuses to seek backwards. */
    public static final class Store extends RawLocalFileSystem {
        static volatile CyclicBarrier listers;

        @Override
        public URI getUri() {
            return URI.create("store:///");
        }

        @Override
        public FileStatus[] listStatus(org.apache.hadoop.fs.Path path) throws IOException {
            if (listers != null) {
                try {
                    listers.await(30, TimeUnit.SECONDS);
                } catch (Exception e) {
                    throw new IOException("No other folder was listed meanwhile", e);
                }
            }
            return super.listStatus(path);
        }

        @Override
        public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
            FileStatus local = super.getFileStatus(path);
            return new FileStatus(local.getLen(), local.isDirectory(), 1, 1 << 20, 0, makeQualified(path));
        }

        @Override
        public FSDataInputStream open(org.apache.hadoop.fs.Path path, int bufferBytes) throws IOException {
            FSDataInputStream in = super.open(path, bufferBytes);
            return new FSDataInputStream(new FSInputStream() {
                @Override
                public void seek(long position) throws IOException {
                    assertThat(position).as("a seek").isGreaterThanOrEqualTo(in.getPos());
                    in.seek(position);
                }

                @Override
                public long getPos() throws IOException {
                    return in.getPos();
                }

                @Override
                public boolean seekToNewSource(long position) {
                    return false;
                }

                @Override
                public int read() throws IOException {
                    return in.read();
                }

                @Override
                public int read(byte[] bytes, int offset, int length) throws IOException {
                    return in.read(bytes, offset, length);
                }

                @Override
                public void close() throws IOException {
                    in.close();
                }
            });
        }
    }

    private TextInput text(String name, int splits, String... keysAndValues) {
        Map<String, String> entries = new HashMap<>(Map.of("fs.store.impl", Store.class.getName()));
        for (int i = 0; i < keysAndValues.length; i += 2) {
            entries.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        String paths = Stream.of(name.split(","))
                .map(item -> "store://" + folder.resolve(item))
                .collect(Collectors.joining(","));
        return new TextInput(paths, splits, TextOptions.of(new Settings(Map.of())), new HadoopSettings(entries));
    }

    @ParameterizedTest
    @CsvSource({
        "com.hadoop.compression.lzo.LzopCodec,lzo",
        "com.hadoop.compression.lzo.LzoCodec,lzo_deflate",
        "com.example.PackCodec,pack"
    })
    void aListedCodecThatIsAbsentFailsOnlyItsOwnFiles(String codec, String suffix) throws IOException {
        Files.write(folder.resolve("a.txt"), TEXT);
        Files.write(folder.resolve("a." + suffix), TEXT);
        String listed = "org.apache.hadoop.io.compress.GzipCodec," + codec;

        assertThat(new TestTask().read(text("a.txt", 2, "io.compression.codecs", listed)))
                .isEqualTo(LINES);
        assertThatThrownBy(() -> new TestTask().read(text("a." + suffix, 2, "io.compression.codecs", listed)))
                .hasMessageContainingAll("a." + suffix, codec, "--jars");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 200})
    void noStreamSeeksBackwards(int splits) throws IOException {
        Files.write(folder.resolve("a.txt"), TEXT);
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.gz")))) {
            out.write(TEXT);
        }
        Files.createFile(folder.resolve("empty.gz"));

        assertThat(new TestTask().read(text("a.txt", splits))).isEqualTo(LINES);
        assertThat(new TestTask().read(text("a.gz,empty.gz", splits))).isEqualTo(LINES);
    }

    @Test
    void aSplitInAnObjectStorePrefersNoHost() throws IOException {
        Files.write(folder.resolve("a.txt"), TEXT);

        assertThat(text("a.txt", 3).splits(TestTask.FILE_SYSTEMS))
                .hasSize(3)
                .allSatisfy(split -> assertThat(split.hosts()).isEmpty());
    }

    @Test
    void olderConnectorsGetDefaultsThatTheyCanRead() throws IOException {
        Configuration configuration = new Configuration();
        configuration.set("fs.s3a.connection.timeout", "7");
        try (URLClassLoader site = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
            configuration.setClassLoader(site);
            ConnectorDefaults.useIn(configuration);
            assertThat(configuration.get("fs.s3a.threads.keepalivetime")).isEqualTo("60s");

            for (String name : List.of(
                    "org/apache/hadoop/fs/s3a/S3AFileSystem",
                    "com/google/cloud/hadoop/fs/gcs/GoogleHadoopFileSystem")) {
                Files.createDirectories(folder.resolve(name).getParent());
                Files.createFile(folder.resolve(name + ".class"));
            }
            ConnectorDefaults.useIn(configuration);
        }
        configuration.reloadConfiguration();

        assertThat(configuration.getLong("fs.s3a.threads.keepalivetime", 0)).isEqualTo(60);
        assertThat(configuration.getLong("fs.s3a.connection.timeout", 0)).isEqualTo(7);
        assertThat(configuration.get("fs.gs.impl")).startsWith("com.google.");
        assertThat(configuration.getValByRegex("^fs\\.gs\\.").values()).noneMatch(value -> value.matches("\\d+[a-z]"));
    }

    @Test
    void zstdIsReadFrameAfterFrameAndACutFileIsNamed() throws IOException {
        byte[] frame = Zstd.compress(TEXT);
        Files.write(folder.resolve("two.zst"), frame);
        Files.write(folder.resolve("two.zst"), frame, StandardOpenOption.APPEND);
        Files.write(folder.resolve("cut.zst"), Arrays.copyOf(frame, frame.length / 2));

        assertThat(new TestTask().read(text("two.zst", 2)))
                .isEqualTo(Stream.concat(LINES.stream(), LINES.stream()).toList());
        assertThatThrownBy(() -> new TestTask().read(text("cut.zst", 2))).hasMessageContaining("cut.zst");
    }

    @Test
    void foldersAreListedSideBySideAndKeepTheirOrder() throws IOException {
        for (String name : List.of("a", "b", "c")) {
            Files.writeString(Files.createDirectory(folder.resolve(name)).resolve("part"), name);
        }
        Store.listers = new CyclicBarrier(3);
        try {
            assertThat(new TestTask()
                            .read(text("c,a,b", 1, "mapreduce.input.fileinputformat.list-status.num-threads", "3")))
                    .containsExactly("c", "a", "b");
        } finally {
            Store.listers = null;
        }
    }

    @Test
    void aProxyUsersSiteFilesMayIncludeOthersAndNameSystemProperties() throws Exception {
        Files.writeString(
                folder.resolve("more.xml"),
                "<configuration><property><name>site.folder</name><value>/tmp/${user.name}</value></property></configuration>");
        Files.writeString(
                folder.resolve("yarn-site.xml"),
                "<configuration xmlns:xi='http://www.w3.org/2001/XInclude'><xi:include href='more.xml'/></configuration>");
        UserGroupInformation proxy =
                UserGroupInformation.createProxyUser("ada", UserGroupInformation.createRemoteUser("oozie"));

        String value = proxy.doAs((PrivilegedExceptionAction<String>) () ->
                HadoopSettings.load(new Settings(Map.of()), List.of(folder)).get("site.folder"));

        assertThat(value).isEqualTo("/tmp/" + System.getProperty("user.name"));
    }
}
