package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TextInputFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineScannerTest {
    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of(
                        "\n",
                        "\r",
                        "\r\n",
                        "a",
                        "word ",
                        "\t",
                        "\0",
                        "\u00e9",
                        "\u4e16",
                        "\ud83d\ude00",
                        "\u008a",
                        "x".repeat(700))
                .list()
                .ofMaxSize(60)
                .map(parts -> String.join("", parts));
    }

    @Property(tries = 1000, seed = "1")
    void anySplitSizeGivesTheSameLines(
            @ForAll("texts") String text,
            @ForAll boolean marked,
            @ForAll @IntRange(min = 1, max = 900) int splitBytes) {
        byte[] bytes = ((marked ? "\ufeff" : "") + text).getBytes(UTF_8);

        List<Object> lines = new ArrayList<>();
        for (int start = 0; start < bytes.length; start += splitBytes) {
            InputStream in = new ByteArrayInputStream(bytes, start, bytes.length - start);
            new LineScanner(in, "file", start, Math.min(bytes.length, start + splitBytes), () -> {})
                    .forEachRemaining(lines::add);
        }

        assertThat(lines).isEqualTo(text.lines().toList());
    }

    @Test
    void aLineMayBeFarLongerThanTheBuffer() {
        String line = "y".repeat(3_000_000);
        byte[] bytes = ("a\r\n" + line + "\r\nb").getBytes(UTF_8);

        assertThat(new LineScanner(new ByteArrayInputStream(bytes), "file", 0, bytes.length, () -> {}))
                .toIterable()
                .containsExactly("a", line, "b");
    }

    @Test
    void splitsAreHadoops(@TempDir Path folder) throws IOException {
        Files.write(folder.resolve("a"), new byte[1000]);
        Files.write(folder.resolve("b"), new byte[0]);
        Files.write(folder.resolve("c"), new byte[109]);
        Files.write(folder.resolve("d.gz"), new byte[700]);
        Files.write(folder.resolve("_hidden"), new byte[50]);
        JobConf job = new JobConf();
        FileInputFormat.setInputPaths(job, folder.toString());
        TextInputFormat hadoop = new TextInputFormat();
        hadoop.configure(job);

        try (FileSystems fileSystems = new FileSystems()) {
            for (int wanted : new int[] {0, 1, 2, 7, 18, 100}) {
                Stream<String> expected = Arrays.stream(hadoop.getSplits(job, wanted))
                        .map(FileSplit.class::cast)
                        .map(split -> split.getPath().toUri().getPath() + split.getStart() + "+" + split.getLength());

                assertThat(TextSplits.of(folder.toString(), wanted, new HadoopSettings(Map.of()), fileSystems))
                        .map(Split.FileRange.class::cast)
                        .map(split -> URI.create(split.uri()).getPath() + split.start() + "+" + split.length())
                        .containsExactlyInAnyOrderElementsOf(expected.toList());
            }
        }
    }
}
