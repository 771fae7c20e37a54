package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.quickmatch.config.FileKeys;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.mapreduce.AvroKeyInputFormat;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.SequenceFile;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.mapred.SequenceFileInputFormat;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.hadoop.mapreduce.lib.input.CombineTextInputFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that is cut short is named, and is never read in part silently. */
class DamagedFilesTest {
    /** More with {@code -Dcuts}. */
    private static final int CUTS = Integer.getInteger("cuts", 3);

    private static final TextOptions TEXT = new TextOptions(null, 1 << 20, false);
    private static final HadoopSettings SETTINGS = new HadoopSettings(
            Map.of("mapreduce.input.fileinputformat.split.maxsize", "5000", "avro.schema.input.key", "\"string\""));

    @TempDir
    Path folder;

    private static List<String> lines(int count) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(i -> Long.toString(random.nextLong()))
                .toList();
    }

    private static byte[] compressed(List<String> lines, String suffix) throws IOException {
        Configuration configuration = new Configuration(false);
        configuration.setInt("io.compression.codec.snappy.buffersize", 4096);
        configuration.setInt("io.compression.codec.lz4.buffersize", 4096);
        configuration.setInt("bzip2.compress.blocksize", 1);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new CompressionCodecFactory(configuration)
                .getCodec(new org.apache.hadoop.fs.Path("file" + suffix))
                .createOutputStream(bytes)) {
            for (String line : lines) {
                out.write((line + "\n").getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private FormatInput format(FormatInput.Api api, Path file) {
        return new FormatInput(api, file.toString(), SETTINGS, false);
    }

    /** @param wholeAt the lengths at which the file is a whole one of fewer records */
    private void assertEachCutIsNamed(
            Path file, byte[] bytes, int records, Set<Integer> wholeAt, IntFunction<RecordSource> source)
            throws IOException {
        Files.write(file, bytes);
        assertThat(new TestTask().read(source.apply(3))).hasSize(records);
        List<Integer> cuts = new ArrayList<>(List.of(bytes.length / 2, bytes.length - 1, bytes.length - 7, 3));
        wholeAt.stream().sorted().skip(1).limit(1).forEach(end -> cuts.addAll(List.of(end + 2, end + 4, end + 20)));
        new Random(1).ints(CUTS, 1, bytes.length).forEach(cuts::add);
        cuts.removeAll(wholeAt);
        for (int cut : cuts) {
            Files.write(file, Arrays.copyOf(bytes, cut));
            List<Object> read = new ArrayList<>();
            Throwable failure = catchThrowable(() -> read.addAll(new TestTask().read(source.apply(1 + cut % 3))));
            if (failure != null || read.size() != records) {
                assertThat(failure)
                        .as("%d of %d bytes gave %d records", cut, bytes.length, read.size())
                        .hasMessageContaining(file.toString());
            }
        }
    }

    /** Snappy and LZ4 files have no mark for their end. */
    private static Set<Integer> blockEnds(byte[] bytes, String suffix) {
        Set<Integer> ends = new HashSet<>();
        for (int end = 0; BlockCodecs.decompress(suffix) && end + 8 < bytes.length; ends.add(end)) {
            end += 8 + java.nio.ByteBuffer.wrap(bytes).getInt(end + 4);
        }
        return ends;
    }

    @ParameterizedTest
    @ValueSource(strings = {".gz", ".deflate", ".bz2", ".snappy", ".lz4"})
    void compressedTextThatIsCutShortIsNamedByEveryReader(String suffix) throws IOException {
        Path file = folder.resolve("lines" + suffix);
        byte[] bytes = compressed(lines(1000), suffix);
        Set<Integer> ends = blockEnds(bytes, suffix);
        String path = file.toString();

        assertEachCutIsNamed(file, bytes, 1000, ends, splits -> new TextInput(path, splits, TEXT, SETTINGS));
        assertEachCutIsNamed(
                file, bytes, 1000, ends, splits -> format(new OldApiInput(TextInputFormat.class, splits), file));
        assertEachCutIsNamed(
                file, bytes, 1000, ends, splits -> format(new NewApiInput(CombineTextInputFormat.class), file));
        Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
        for (RecordSource source :
                List.of(new WholeTextInput(path, 1, TEXT, SETTINGS), new FixedLengthInput(path, 1, SETTINGS))) {
            assertThatThrownBy(() -> new TestTask().read(source)).hasMessageContaining(path);
        }
    }

    @Test
    void aBzip2FileMayBePadded() throws IOException {
        byte[] bytes = compressed(lines(100), ".bz2");
        Path file = Files.write(folder.resolve("lines.bz2"), Arrays.copyOf(bytes, bytes.length + 512));

        assertThat(new TestTask().read(new TextInput(file.toString(), 2, TEXT, SETTINGS)))
                .isEqualTo(lines(100));
    }

    @Test
    void aBzip2FileThatIsCutWithinTheMarkOfABlockIsNamed() throws IOException {
        byte[] first = compressed(lines(100), ".bz2");
        byte[] two = Arrays.copyOf(first, 2 * first.length);
        System.arraycopy(first, 0, two, first.length, first.length);
        for (int cut = first.length + 1; cut < first.length + 16; cut++) {
            Path file = Files.write(folder.resolve("lines.bz2"), Arrays.copyOf(two, cut));
            for (RecordSource source : List.of(
                    new TextInput(file.toString(), 1, TEXT, SETTINGS),
                    new TextInput(file.toString(), 3, TEXT, SETTINGS),
                    format(new OldApiInput(TextInputFormat.class, 2), file))) {
                assertThatThrownBy(() -> new TestTask().read(source), "%s at %d", source, cut - first.length)
                        .hasMessageContaining(file.toString());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {".snappy", ".lz4", ".bz2", ".gz"})
    void emptyAndJoinedFilesAndLinesLongerThanABlockAreWhole(String suffix) throws IOException {
        List<String> lines = List.of("a", String.join("", lines(1000)));
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(compressed(List.of(), suffix));
        Path file = Files.write(folder.resolve("lines" + suffix), joined.toByteArray());
        assertThat(new TestTask().read(new TextInput(file.toString(), 1, TEXT, SETTINGS)))
                .isEmpty();

        joined.write(compressed(lines, suffix));
        joined.write(compressed(lines, suffix));
        Files.write(file, joined.toByteArray());
        assertThat(new TestTask().read(new TextInput(file.toString(), 1, TEXT, SETTINGS)))
                .containsExactly("a", lines.get(1), "a", lines.get(1));
    }

    @ParameterizedTest
    @EnumSource
    void aSequenceFileThatIsCutShortIsNamed(SequenceFile.CompressionType compression) throws IOException {
        Configuration configuration = new Configuration(false);
        configuration.setInt("io.seqfile.compress.blocksize", 2000);
        DefaultCodec codec = new DefaultCodec();
        codec.setConf(configuration);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Set<Integer> ends = new HashSet<>();
        try (SequenceFile.Writer writer = SequenceFile.createWriter(
                configuration,
                SequenceFile.Writer.stream(new FSDataOutputStream(bytes, null)),
                SequenceFile.Writer.keyClass(NullWritable.class),
                SequenceFile.Writer.valueClass(BytesWritable.class),
                SequenceFile.Writer.compression(compression, codec))) {
            for (String line : lines(500)) {
                ends.add(bytes.size());
                writer.append(
                        NullWritable.get(),
                        new BytesWritable(dev.quickmatch.codec.PortableSerial.write(new Object[] {line})));
            }
        }
        Path file = folder.resolve("records");
        Class<?> newApi = org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat.class;

        assertEachCutIsNamed(
                file,
                bytes.toByteArray(),
                500,
                ends,
                splits -> format(new OldApiInput(SequenceFileInputFormat.class, splits), file));
        assertEachCutIsNamed(file, bytes.toByteArray(), 500, ends, splits -> format(new NewApiInput(newApi), file));
        assertEachCutIsNamed(
                file,
                bytes.toByteArray(),
                500,
                ends,
                splits -> new ObjectsInput(ObjectsInput.filesOf(folder.toString(), splits, SETTINGS)));
    }

    @Test
    void anAvroFileThatIsCutShortIsNamed() throws IOException {
        Schema schema = Schema.create(Schema.Type.STRING);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Set<Integer> ends = new HashSet<>();
        try (DataFileWriter<String> writer =
                new DataFileWriter<String>(new GenericDatumWriter<>(schema)).create(schema, bytes)) {
            List<String> lines = lines(500);
            for (int i = 0; i < lines.size(); i++) {
                if (i % 100 == 0) {
                    ends.add((int) writer.sync());
                }
                writer.append(lines.get(i));
            }
        }
        Path file = folder.resolve("records.avro");

        assertEachCutIsNamed(
                file,
                bytes.toByteArray(),
                500,
                ends,
                splits -> format(new NewApiInput(AvroKeyInputFormat.class), file));
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 20_000})
    void ifCorruptFilesAreIgnoredEachWholeLineBeforeTheDamageIsRead(int count) throws IOException {
        byte[] bytes = compressed(lines(count), ".gz");
        Path file = folder.resolve("a.gz");
        Files.writeString(folder.resolve("b.txt"), "good\n");
        for (int cut : new Random(2).ints(CUTS, 1, bytes.length).toArray()) {
            Files.write(file, Arrays.copyOf(bytes, cut));
            int hadoops = new TestTask()
                    .read(new WithoutBadFiles(format(new OldApiInput(TextInputFormat.class, 1), file), true, false))
                    .size();
            TestTask task = new TestTask();

            List<Object> read =
                    task.read(new WithoutBadFiles(new TextInput(folder.toString(), 1, TEXT, SETTINGS), true, false));

            assertThat(read.subList(0, read.size() - 1)).isEqualTo(lines(count).subList(0, hadoops));
            assertThat(read).endsWith("good");
            assertThat(task.warnings)
                    .singleElement()
                    .asString()
                    .contains(file.toString(), FileKeys.IGNORE_CORRUPT.key());
        }
    }
}
