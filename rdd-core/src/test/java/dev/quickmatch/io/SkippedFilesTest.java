package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.net.ConnectException;
import java.nio.file.Files;
import java.util.Collections;
import java.util.List;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.InputSplit;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordReader;
import org.apache.hadoop.mapred.Reporter;
import org.apache.hadoop.mapreduce.lib.input.TextInputFormat;
import org.apache.spark.api.java.JavaNewHadoopRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.junit.jupiter.api.Test;

/** The settings that let a job pass over damaged and missing files, and what they must not pass over. */
class SkippedFilesTest extends WithContext {
    private static final String CORRUPT = "spark.files.ignoreCorruptFiles";
    private static final String MISSING = "spark.files.ignoreMissingFiles";

    public static final class Unreachable extends org.apache.hadoop.mapred.TextInputFormat {
        @Override
        public RecordReader<LongWritable, Text> getRecordReader(InputSplit split, JobConf job, Reporter reporter)
                throws IOException {
            throw new IOException("The call failed", new ConnectException("Connection refused"));
        }
    }

    static final class Unreadable implements Serializable {
        private static final long serialVersionUID = 1L;
        static volatile boolean refuses;

        private void readObject(ObjectInputStream in) throws IOException {
            if (refuses) {
                throw new InvalidObjectException("an old version");
            }
        }
    }

    private JavaNewHadoopRDD<LongWritable, Text> newApi(String paths) {
        return (JavaNewHadoopRDD<LongWritable, Text>) sc.newAPIHadoopFile(
                paths, TextInputFormat.class, LongWritable.class, Text.class, sc.hadoopConfiguration());
    }

    private List<JavaRDDLike<?, ?>> readers(String paths) {
        return List.of(
                sc.textFile(paths),
                sc.wholeTextFiles(paths, 1),
                sc.binaryRecords(paths, 5),
                newApi(paths),
                sc.hadoopFile(paths, org.apache.hadoop.mapred.TextInputFormat.class, LongWritable.class, Text.class));
    }

    @Test
    void everyReaderPassesOverACorruptFileOnlyIfAsked() throws IOException {
        Files.writeString(folder.resolve("a.gz"), "this is no gzip");
        Files.writeString(folder.resolve("b.txt"), "good\n");
        restartWith(MISSING, "true");
        for (JavaRDDLike<?, ?> reader : readers(folder.toString())) {
            assertThatThrownBy(reader::count).hasMessageContaining("a.gz");
        }

        restartWith(CORRUPT, "true");

        for (JavaRDDLike<?, ?> reader : readers(folder.toString())) {
            assertThat(reader.count()).isEqualTo(1);
        }
        assertThat(sc.objectFile(folder.toString()).count()).isZero();
        assertThat(newApi(folder.toString())
                        .mapPartitionsWithInputSplit(
                                (split, pairs) ->
                                        Collections.singleton(pairs.hasNext()).iterator(),
                                false)
                        .collect())
                .containsExactly(false, true);
    }

    @Test
    void everyReaderPassesOverMissingFilesOnlyIfAsked() throws IOException {
        Files.writeString(folder.resolve("b.txt"), "good\n");
        for (String setting : List.of(CORRUPT, MISSING)) {
            restartWith(setting, "true");
            Files.writeString(folder.resolve("a.txt"), "gone\n");
            List<JavaRDDLike<?, ?>> listed = readers(folder.toString());
            listed.forEach(JavaRDDLike::getNumPartitions);
            Files.delete(folder.resolve("a.txt"));
            List<JavaRDDLike<?, ?>> named = readers(path("a.txt") + "," + path("*.csv") + "," + path("b.txt"));

            for (List<JavaRDDLike<?, ?>> readers : List.of(listed, named)) {
                for (JavaRDDLike<?, ?> reader : readers) {
                    if (setting.equals(MISSING)) {
                        assertThat(reader.count()).isEqualTo(1);
                    } else {
                        assertThatThrownBy(reader::count).hasMessageContaining("a.txt");
                    }
                }
            }
        }
        assertThat(readers(path("absent"))).allMatch(reader -> reader.count() == 0);
    }

    @Test
    void aFileThatIsOutOfReachIsNotCorrupt() throws IOException {
        Files.writeString(folder.resolve("a.txt"), "good\n");
        restartWith(CORRUPT, "true");

        assertThatThrownBy(() -> sc.hadoopFile(path("a.txt"), Unreachable.class, LongWritable.class, Text.class)
                        .count())
                .hasMessageContainingAll("a.txt", "The call failed");
    }

    @Test
    void aFileOfObjectsThatTheProgramCannotReadIsNotCorrupt() {
        restartWith(CORRUPT, "true");
        sc.parallelize(List.of(1), 1).map(n -> new Unreadable()).saveAsObjectFile(path("objects"));
        Unreadable.refuses = true;

        assertThatThrownBy(() -> sc.objectFile(path("objects")).count())
                .hasMessageContainingAll("part-00000", "an old version");
    }
}
