package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.ZStandardCodec;
import org.apache.hadoop.mapred.InvalidInputException;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.log4j.Logger;
import org.apache.log4j.PatternLayout;
import org.apache.log4j.WriterAppender;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

/** The sizes of partitions here are those that Spark 4.3 gives on two cores. */
class FileReadingTest extends WithContext {
    private static final Class<org.apache.hadoop.mapreduce.lib.input.TextInputFormat> NEW_TEXT =
            org.apache.hadoop.mapreduce.lib.input.TextInputFormat.class;

    @Test
    void textIsSavedWithZstdAndReadBackWithoutHadoopsNativeLibrary() throws IOException {
        sc.parallelize(List.of("a", "é"), 3).saveAsTextFile(path("packed"), ZStandardCodec.class);

        assertThat(namesIn("packed")).containsExactly("_SUCCESS", "part-00000.zst", "part-00001.zst", "part-00002.zst");
        assertThat(sc.textFile(path("packed")).collect()).containsExactly("a", "é");
    }

    @Test
    void wholeFilesAreGroupedAsSparkGroupsThem() throws IOException {
        String small = filesOf("small", 10, 10, 10, 10, 10, 10, 10);
        String large = filesOf("large", 3 << 20, 3 << 20, 3 << 20, 3 << 20, 3 << 20);

        assertThat(sizes(sc.wholeTextFiles(small))).containsExactly(4, 3);
        assertThat(sizes(sc.wholeTextFiles(small, 5))).containsExactly(2, 2, 2, 1);
        assertThat(sizes(sc.wholeTextFiles(filesOf("empty", 0, 0, 0)))).containsExactly(3);
        assertThat(sizes(sc.binaryFiles(small, 100))).containsExactly(7);
        assertThat(sizes(sc.binaryFiles(large, 3))).containsExactly(4, 1);
        assertThat(sizes(sc.binaryFiles(large, 100))).containsExactly(2, 2, 1);
    }

    @Test
    void anEmptyFileGetsAPartitionOnlyIfAsked() throws IOException {
        String empty = filesOf("empty", 0, 0, 0);

        assertThat(everyLineReader(empty).subList(0, 3)).allMatch(rdd -> rdd.getNumPartitions() == 0);
        restartWith("spark.hadoopRDD.ignoreEmptySplits", "false");
        assertThat(everyLineReader(empty).subList(0, 3)).allMatch(rdd -> rdd.getNumPartitions() == 3);
    }

    @Test
    void oddNamesAreReadThroughTheirFolderAndThroughGlobs() throws IOException {
        List<String> names = List.of("a b", "c,d", "e%20f", "e%zz", "g[1]*{x}", "h#?", "i\\j", "k:12:30");
        Path odd = Files.createDirectory(folder.resolve("odd"));
        for (String name : names) {
            Files.writeString(odd.resolve(name), name);
        }

        for (String paths : List.of(odd.toString(), odd + "/*", folder + "/{odd,none}/[a-e]*," + odd + "/[f-z]*")) {
            assertThat(everyLineReader(paths))
                    .allSatisfy(rdd -> assertThat(rdd.collect()).isEqualTo(names));
            assertThat(sc.binaryRecords(paths, 1).count())
                    .isEqualTo(String.join("", names).length());
        }
        assertThat(sc.textFile(odd + "/k:12:30").collect()).containsExactly("k:12:30");
        assertThat(sc.wholeTextFiles(odd.toString()).keys().first()).isEqualTo("file:" + odd + "/a b");
    }

    @Test
    void aMissingInputIsRefusedWithTheExceptionOfItsApi() {
        for (String missing : List.of(path("missing"), path("miss*"))) {
            assertThatThrownBy(() -> sc.objectFile(missing).count()).isInstanceOf(InvalidInputException.class);
            assertThatThrownBy(() -> sc.wholeTextFiles(missing).count())
                    .isInstanceOf(org.apache.hadoop.mapreduce.lib.input.InvalidInputException.class);
        }
        assertThatThrownBy(() -> sc.checkpointFile(path("missing"))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void aStreamCanBeShuffledAndThenOpenedOnTheDriver() throws IOException {
        var pair = sc.binaryFiles(filesOf("in", 5)).repartition(2).first();

        assertThat(pair._2().getPath()).isEqualTo(pair._1());
        assertThat(pair._2().toArray()).isEqualTo("xxxxx".getBytes(UTF_8));
    }

    @Test
    void fixedLengthRecordsAreWholeInEverySplit() throws IOException {
        byte[] bytes = new byte[210];
        IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) (i / 7));
        String file = Files.write(folder.resolve("records"), bytes).toString();
        sc.hadoopConfiguration().set("mapreduce.input.fileinputformat.split.maxsize", "50");

        assertThat(sizes(sc.binaryRecords(file, 7))).containsExactly(7, 7, 7, 7, 2);
        assertThat(sc.binaryRecords(file, 7)
                        .map(record -> record[0] + record[6])
                        .collect())
                .isEqualTo(IntStream.range(0, 30).mapToObj(i -> 2 * i).toList());
        assertThatThrownBy(() -> sc.binaryRecords(file, 4).count())
                .hasCauseInstanceOf(EOFException.class)
                .hasMessageContaining("records ends with 2 bytes");
    }

    @Test
    void aTaskThatReadsManySplitsKeepsFewFilesOpen() throws IOException {
        assumeTrue(new File("/proc/self/fd").isDirectory());
        int[] lengths = new int[300];
        Arrays.fill(lengths, 1);

        for (JavaRDD<String> lines : everyLineReader(filesOf("many", lengths))) {
            List<Integer> open = lines.coalesce(1)
                    .map(line -> new File("/proc/self/fd").list().length)
                    .collect();
            assertThat(open).hasSize(300);
            assertThat(open.get(299)).isLessThan(open.get(0) + 50);
        }
    }

    @Test
    void aHugeGzipFileDrawsAWarningThatItIsOneTask() throws IOException {
        try (RandomAccessFile sparse = new RandomAccessFile(path("huge.gz"), "rw")) {
            sparse.setLength(2L << 30);
        }
        StringWriter log = new StringWriter();
        WriterAppender appender = new WriterAppender(new PatternLayout("%p %m%n"), log);
        Logger.getLogger(FileRanges.class).addAppender(appender);
        try {
            assertThat(everyLineReader(path("huge.gz")).subList(0, 3)).allMatch(rdd -> rdd.getNumPartitions() == 1);
        } finally {
            Logger.getLogger(FileRanges.class).removeAppender(appender);
        }

        assertThat(log.toString().lines()).hasSize(3).allMatch(line -> line.contains("(2 GiB) is read by one task"));
    }

    @Test
    void aScriptAmongTheApplicationsFilesRunsThoughItsSourceIsNotExecutable() throws IOException {
        var script = Files.writeString(folder.resolve("shout.sh"), "#!/bin/sh\ntr a-z A-Z\n");
        restartWith("spark.files", script.toString());

        assertThat(sc.parallelize(List.of("a"), 1)
                        .pipe(SparkFiles.get("shout.sh"))
                        .collect())
                .containsExactly("A");
        assertThat(Files.isExecutable(script)).isFalse();
    }

    @Test
    void theCharsetSettingReachesTasks() throws IOException {
        String file = Files.write(folder.resolve("text"), "\u8868\u793a\n".getBytes("Shift_JIS"))
                .toString();
        restartWith("quickmatch.text.charset", "sjis");

        assertThat(sc.textFile(file).collect()).containsExactly("\u8868\u793a");
        assertThat(sc.wholeTextFiles(file).values().collect()).containsExactly("\u8868\u793a\n");
    }

    @Test
    void anObjectFileKeepsEachStateOfAReusedRecord() {
        List<Integer> numbers = IntStream.range(0, 30_000).boxed().toList();
        List<Integer> reused = new ArrayList<>(List.of(0));
        JavaRDD<List<Integer>> reusing = sc.parallelize(numbers, 2).map(number -> {
            reused.set(0, number);
            return reused;
        });
        reusing.saveAsObjectFile(path("objects"));

        JavaRDD<List<Integer>> read = sc.objectFile(path("objects"), 7);

        assertThat(read.getNumPartitions()).isGreaterThan(2);
        assertThat(read.map(list -> list.get(0)).collect()).isEqualTo(numbers);
    }

    @Test
    void filesOfTheFirstReleaseCanStillBeRead() {
        List<Object> records = Arrays.asList(1, "two", null, new Tuple2<>(3L, 4.5), List.of("five"), Map.of(6, 'c'));
        String fixtures = "src/test/resources/dev/quickmatch/io/";

        assertThat(sc.objectFile(fixtures + "objects").collect()).isEqualTo(records);
        for (String checkpoint : List.of("checkpoint-v1", "checkpoint-v2")) {
            assertThat(sc.checkpointFile(fixtures + checkpoint).glom().collect())
                    .containsExactly(records.subList(0, 3), records.subList(3, 6));
        }
    }

    private List<JavaRDD<String>> everyLineReader(String paths) {
        return List.of(
                sc.textFile(paths, 1),
                sc.hadoopFile(paths, TextInputFormat.class, LongWritable.class, Text.class, 1)
                        .map(pair -> pair._2().toString()),
                sc.newAPIHadoopFile(paths, NEW_TEXT, LongWritable.class, Text.class, new Configuration())
                        .map(pair -> pair._2().toString()),
                sc.wholeTextFiles(paths).values(),
                sc.binaryFiles(paths).map(pair -> new String(pair._2().toArray(), UTF_8)));
    }

    private String filesOf(String name, int... lengths) throws IOException {
        Path parent = Files.createDirectory(folder.resolve(name));
        for (int i = 0; i < lengths.length; i++) {
            Files.writeString(parent.resolve("file" + i), "x".repeat(lengths[i]));
        }
        return parent.toString();
    }
}
