package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.FileKeys;
import dev.quickmatch.config.UsageException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.TextInputFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

class TextInputTest {
    private static final TextOptions DEFAULT = new TextOptions(null, 1 << 28, false);
    private static final List<String> MARKED = List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE");

    /** Among them, characters whose bytes in some charset include those of LF or CR. */
    private static final List<String> PIECES = List.of(
            "\n",
            "\r",
            "\r\n",
            "a",
            "word ",
            "\t",
            "\u00e9",
            "\u4e0a",
            "\u0a0d",
            "\u0d00",
            "\u0100",
            "\ud83d\ude00",
            "\u008a",
            "\ufffd",
            "x".repeat(700));

    private final TestTask task = new TestTask();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"txt,1200", "gz,100", "bz2,60"})
    void anyEncodingGivesTheSameLinesAtAnySplitCount(String suffix, int seeds) throws IOException {
        for (int seed = 0; seed < seeds; seed++) {
            Random random = new Random(seed);
            String text = textOf(PIECES, random.nextInt(40), random);
            String charset = MARKED.get(random.nextInt(MARKED.size()));
            boolean marked = random.nextBoolean();
            TextOptions options = marked || charset.equals("UTF-8") ? DEFAULT : in(charset);
            Path file = write("text." + suffix, ((marked ? "\ufeff" : "") + text).getBytes(charset));

            assertThat(lines(file, 1 + random.nextInt(suffix.equals("txt") ? 60 : 8), options))
                    .as("seed %d", seed)
                    .isEqualTo(text.lines().toList());
            assertThat(whole(file, options)).as("seed %d", seed).isEqualTo(text);
        }
        assertThat(task.warnings).isEmpty();
    }

    @Test
    void aBzip2FileOfManyBlocksAndStreamsIsSharedBetweenSplits() throws IOException {
        Random random = new Random(1);
        String text = textOf(List.of("\r\n", "\r\n", "\n", "a", "\u00e9"), 700_000, random);
        byte[] bytes = text.getBytes(UTF_8);
        ByteArrayOutputStream streams = new ByteArrayOutputStream();
        // One stream of two blocks, and then short ones, which end at every kind of byte.
        for (int from = 0, to = 950_000; from < bytes.length; from = to, to += 1 + random.nextInt(9000)) {
            streams.write(Files.readAllBytes(
                    write("piece.bz2", Arrays.copyOfRange(bytes, from, Math.min(to, bytes.length)))));
        }
        Path file = Files.write(folder.resolve("text.bz2"), streams.toByteArray());

        for (int splits : new int[] {1, 7, 40}) {
            assertThat(lines(file, splits, DEFAULT).equals(text.lines().toList()))
                    .as("%d splits", splits)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"|", "\n\n", "aba", "<\u00e9>", "\0"})
    void theUsersDelimiterGivesTheSameRecordsAtAnySplitCount(String delimiter) throws IOException {
        HadoopSettings settings = new HadoopSettings(Map.of(Delimiter.SETTING, delimiter));
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            String text = "w" + textOf(List.of(delimiter, "\n", "a", "b", "<", "x".repeat(300)), 25, random);
            List<String> expected = new ArrayList<>(List.of(text.split(Pattern.quote(delimiter), -1)));
            if (expected.get(expected.size() - 1).isEmpty()) {
                expected.remove(expected.size() - 1);
            }
            byte[] bytes = ("\ufeff" + text).getBytes(MARKED.get(seed % MARKED.size()));
            Path file = write(seed % 25 == 0 ? "text.bz2" : "text", bytes);

            assertThat(task.read(new TextInput(file.toString(), 1 + random.nextInt(80), DEFAULT, settings)))
                    .as("seed %d", seed)
                    .isEqualTo(expected);
        }
    }

    @Test
    void blocksHoldTheSameLinesAtAnySplitCount() throws IOException {
        int blocks = 0;
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            String text =
                    textOf(List.of("\n", "\n", "\n", "a\n", "\r\n", "\r", "\u00e9", "x".repeat(9000)), 60, random);
            Path file = write(seed % 25 == 0 ? "text.gz" : "text", text.getBytes(UTF_8));
            List<Object> lines = new ArrayList<>();
            for (Object record : lines(file, 1 + random.nextInt(20), DEFAULT.withBlocks())) {
                if (record instanceof LineBlock block) {
                    String[] parts =
                            new String(block.bytes(), UTF_8).substring(1).split("\n", -1);
                    assertThat(parts).hasSize(block.lines());
                    lines.addAll(List.of(parts));
                    blocks++;
                } else {
                    lines.add(record);
                }
            }

            assertThat(lines.equals(text.lines().toList())).as("seed %d", seed).isTrue();
        }
        assertThat(blocks).isPositive();
    }

    @Test
    void everyCharsetOfTheJdkIsReadRightlyOrRefused() throws IOException {
        List<String> accepted = new ArrayList<>();
        for (String name : Charset.availableCharsets().keySet()) {
            Charset charset;
            try {
                charset = FileKeys.CHARSET.parse("the setting", name);
            } catch (UsageException refused) {
                continue;
            }
            List<String> pieces = Stream.of("\n", "\r\n", "\r", "a", "\u00e9", "\u0436", "\u8868", "\u30bd", "\ud55c")
                    .filter(piece -> new String(piece.getBytes(charset), charset).equals(piece))
                    .toList();
            String text = textOf(pieces, 80, new Random(1));

            assertThat(lines(write("text", text.getBytes(charset)), 9, in(charset.name())))
                    .as(name)
                    .isEqualTo(text.lines().toList());
            accepted.add(name);
        }
        assertThat(accepted).contains("windows-1252", "Shift_JIS", "GB18030", "UTF-16", "IBM037", "ISO-2022-JP");
        assertThat(task.warnings).isEmpty();
    }

    @Test
    void undecodableBytesDrawOneWarningForAllSplits() throws IOException {
        Path file = write("latin1.txt", "caf\u00e9\n".repeat(50).getBytes(ISO_8859_1));

        assertThat(lines(file, 7, DEFAULT)).hasSize(50).containsOnly("caf\ufffd");
        assertThat(whole(file, DEFAULT)).startsWith("caf\ufffd\n");
        assertThat(task.warnings).singleElement().asString().contains("latin1.txt", FileKeys.CHARSET.key());
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void wideTextWithoutAMarkIsRefusedOrDrawsAWarning(String charset) throws IOException {
        Path latin = write("latin.txt", "one\ntwo\n".getBytes(charset));
        Path cyrillic = write("cyrillic.txt", "\u0434\u0430\n\u043d\u0435\u0442\n".getBytes(charset));

        assertThatThrownBy(() -> lines(latin, 2, DEFAULT))
                .hasMessageContainingAll("latin.txt", charset, FileKeys.CHARSET.key());
        lines(cyrillic, 2, DEFAULT);
        assertThat(task.warnings).singleElement().asString().contains("cyrillic.txt", "NUL");
    }

    @Test
    void namingUtf8LetsNulBytesPass() throws IOException {
        assertThat(lines(write("text", "a\0b\0c\0d\0".getBytes(UTF_8)), 1, in("UTF-8")))
                .containsExactly("a\0b\0c\0d\0");
        assertThat(task.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-32BE"})
    void aLineMayBeFarLongerThanTheBuffer(String charset) throws IOException {
        String line = "y\u00e9\ud83d\ude00".repeat(150_000);
        String text = "a\r\n" + line + "\r\nb";
        Path file = write("text", ("\ufeff" + text).getBytes(charset));

        for (int splits : new int[] {1, 3, 500}) {
            assertThat(lines(file, splits, DEFAULT).equals(List.of("a", line, "b")))
                    .isTrue();
        }
        assertThat(whole(file, DEFAULT).equals(text)).isTrue();
        assertThat(task.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 1_000_000})
    void aLinePastTheLimitIsRefusedWithItsFileAndOffset(int length) throws IOException {
        Path file = write("long.txt", ("first\n" + "y".repeat(length) + "\nlast").getBytes(UTF_8));

        assertThat(lines(file, 3, new TextOptions(null, length, false))).hasSize(3);
        assertThatThrownBy(() -> lines(file, 3, new TextOptions(null, length - 1, false)))
                .hasMessageContainingAll("long.txt", "at byte 6 ", FileKeys.MAX_LINE_BYTES.key());
    }

    @Test
    void aCutCompressedFileIsNamed() throws IOException {
        byte[] whole = Files.readAllBytes(
                write("cut.gz", textOf(PIECES, 500, new Random(1)).getBytes(UTF_8)));
        Path file = Files.write(folder.resolve("cut.gz"), Arrays.copyOf(whole, whole.length / 2));

        assertThatThrownBy(() -> lines(file, 1, DEFAULT)).hasMessageContaining("cut.gz");
    }

    @Test
    void splitsAreHadoops() throws IOException {
        Map<String, Integer> sizes = Map.of("a", 1000, "b", 0, "c", 109, "d.gz", 700, "e.bz2", 300, "_hidden", 50);
        for (Map.Entry<String, Integer> file : sizes.entrySet()) {
            Files.write(folder.resolve(file.getKey()), new byte[file.getValue()]);
        }
        JobConf job = new JobConf();
        FileInputFormat.setInputPaths(job, folder.toString());
        TextInputFormat hadoop = new TextInputFormat();
        hadoop.configure(job);

        for (int wanted : new int[] {0, 1, 2, 7, 18, 100}) {
            Stream<String> expected = Arrays.stream(hadoop.getSplits(job, wanted))
                    .map(FileSplit.class::cast)
                    .map(split -> split.getPath().toUri().getPath() + split.getStart() + "+" + split.getLength());

            assertThat(new TextInput(folder.toString(), wanted, DEFAULT, TestTask.DEFAULTS)
                            .splits(TestTask.FILE_SYSTEMS))
                    .map(Split.FileRange.class::cast)
                    .map(split -> URI.create(split.uri()).getPath() + split.start() + "+" + split.length())
                    .containsExactlyInAnyOrderElementsOf(expected.toList());
        }
    }

    private static TextOptions in(String charset) {
        return new TextOptions(charset, DEFAULT.maxLineBytes(), false);
    }

    private static String textOf(List<String> pieces, int count, Random random) {
        return random.ints(count, 0, pieces.size()).mapToObj(pieces::get).collect(Collectors.joining());
    }

    /** Compressed as its suffix says. */
    private Path write(String name, byte[] bytes) throws IOException {
        CompressionCodec codec =
                TestTask.FILE_SYSTEMS.compressionCodecs(TestTask.DEFAULTS).of(new org.apache.hadoop.fs.Path(name));
        Path file = folder.resolve(name);
        try (OutputStream plain = Files.newOutputStream(file);
                OutputStream out = codec == null ? plain : codec.createOutputStream(plain)) {
            out.write(bytes);
        }
        return file;
    }

    private List<Object> lines(Path file, int splits, TextOptions options) throws IOException {
        return task.read(new TextInput(file.toString(), splits, options, TestTask.DEFAULTS));
    }

    private String whole(Path file, TextOptions options) throws IOException {
        List<Object> pairs = task.read(new WholeTextInput(file.toString(), 1, options, TestTask.DEFAULTS));
        return (String) ((Tuple2<?, ?>) pairs.get(0))._2();
    }
}
