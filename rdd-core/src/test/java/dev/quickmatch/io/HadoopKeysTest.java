package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathFilter;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapred.TextInputFormat;
import org.junit.jupiter.api.Test;

/** Each of Hadoop's keys for files has a class in the manual, and those that the engine's own readers obey work. */
class HadoopKeysTest extends WithContext {
    private static final String FILTER = "mapreduce.input.pathFilter.class";

    public static final class NoTemporaries implements PathFilter {
        @Override
        public boolean accept(Path path) {
            return !path.getName().endsWith(".tmp");
        }
    }

    private static void assertEachHasOneClass(Iterable<String> keys) throws IOException {
        List<String> classed = Files.readAllLines(java.nio.file.Path.of("../docs/input-output.md")).stream()
                .filter(line -> line.matches("\\| (Honoured|Harmless|Warned about|Refused) \\|.*"))
                .flatMap(row -> Pattern.compile("`([^`]+)`").matcher(row).results())
                .map(match -> match.group(1))
                .toList();
        assertThat(keys)
                .isNotEmpty()
                .allSatisfy(key -> assertThat(classed)
                        .filteredOn(
                                name -> name.endsWith("*") ? key.startsWith(name.replace("*", "")) : key.equals(name))
                        .as(key)
                        .hasSize(1));
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
    }

    private List<String> hadoopsLines(String name, int splits) {
        return sc.hadoopFile(path(name), TextInputFormat.class, LongWritable.class, Text.class, splits)
                .map(pair -> pair._2().toString())
                .collect();
    }

    @Test
    void eachKeyThatSparkWasSeenToReadHasAClass() throws IOException {
        try (InputStream list = getClass().getResourceAsStream("hadoop-keys.txt")) {
            assertEachHasOneClass(new String(list.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .toList());
        }
    }

    /** {@code textFile} stands in for that format, so a new Hadoop may bring keys that it must learn. */
    @Test
    void eachKeyThatHadoopsTextFormatReadsHasAClass() throws IOException {
        write("a.txt", "a\n");
        Set<String> asked = new TreeSet<>();
        JobConf job = new JobConf() {
            @Override
            public String get(String key) {
                if (asked != null && key.matches("(mapred|textinputformat|io\\.).*")) {
                    asked.add(key);
                }
                return super.get(key);
            }

            @Override
            public String get(String key, String fallback) {
                String value = get(key);
                return value == null ? fallback : value;
            }
        };
        FileInputFormat.setInputPaths(job, folder.toString());
        TextInputFormat format = new TextInputFormat();
        format.configure(job);

        for (InputSplit split : format.getSplits(job, 1)) {
            format.getRecordReader(split, job, Reporter.NULL).close();
        }

        assertThat(asked).contains(FILTER);
        assertEachHasOneClass(asked);
    }

    @Test
    void everyReaderObeysThePathFilter() throws IOException {
        write("in/a.txt", "a\n");
        write("in/b.tmp", "b\n");
        write("in/c.tmp/c.txt", "c\n");
        sc.hadoopConfiguration().set(FILTER, NoTemporaries.class.getName());

        assertThat(sc.textFile(path("in")).collect()).containsExactly("a");
        assertThat(sc.textFile(path("in/*")).collect()).containsExactly("a");
        assertThat(sc.wholeTextFiles(path("in")).count()).isEqualTo(1);
        assertThat(sc.binaryFiles(path("in")).count()).isEqualTo(1);
        assertThat(sc.binaryRecords(path("in"), 2).count()).isEqualTo(1);
        assertThatThrownBy(() -> sc.textFile(path("in/b.tmp")).count()).hasMessageContainingAll("b.tmp", FILTER);
    }

    @Test
    void linesOfTheMaximumLengthAreLeftOutAsHadoopDoes() throws IOException {
        write("a.txt", "a\n1234\n123\n123\r\n" + "x".repeat(300_000) + "\nb\n12345\n1234");
        restartWith("quickmatch.text.maxLineSize", "1k");
        sc.hadoopConfiguration().setInt("mapreduce.input.linerecordreader.line.maxlength", 5);

        for (int splits : List.of(1, 7)) {
            assertThat(sc.textFile(path("a.txt"), splits).collect())
                    .containsExactly("a", "123", "b", "1234")
                    .isEqualTo(hadoopsLines("a.txt", splits));
        }
    }

    @Test
    void oldNamesOfKeysAndTheWorkingFolderAreObeyed() throws IOException {
        write("in/deep/a.txt", "a\n");
        sc.hadoopConfiguration().setBoolean("mapred.input.dir.recursive", true);
        sc.hadoopConfiguration().set("mapred.working.dir", folder.toString());

        assertThat(sc.textFile("in").collect()).containsExactly("a");
    }

    @Test
    void optionsForOpeningReachTheFileSystem() throws IOException {
        write("a.txt", "a\n");
        sc.hadoopConfiguration().set("mapreduce.job.input.file.must.decrypt", "true");

        assertThatThrownBy(() -> sc.textFile(path("a.txt")).count()).hasMessageContaining("decrypt");
    }

    @Test
    void localChecksumsAreVerifiedIfAskedFor() throws IOException {
        sc.parallelize(List.of("a"), 1).saveAsTextFile(path("out"));
        write("out/part-00000", "b\n");
        assertThat(sc.textFile(path("out")).collect()).containsExactly("b");

        sc.hadoopConfiguration().setBoolean("fs.file.checksum.verify", true);

        assertThatThrownBy(() -> sc.textFile(path("out")).count()).hasMessageContainingAll("Checksum", "part-00000");
    }
}
