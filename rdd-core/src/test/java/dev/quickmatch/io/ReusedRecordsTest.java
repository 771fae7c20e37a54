package dev.quickmatch.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.Codecs;
import dev.quickmatch.config.Settings;
import dev.quickmatch.memory.MemoryBudget;
import dev.quickmatch.memory.TaskResources;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.apache.hadoop.mapreduce.InputFormat;
import org.apache.hadoop.mapreduce.InputSplit;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.RecordReader;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;

/** What a new-API reader gives reaches the program whole, and stays as it was if the program keeps it. */
class ReusedRecordsTest extends WithContext {
    private static final int RECORDS = 40;

    private static volatile IntFunction<Object> reader;

    static final class Values extends InputFormat<NullWritable, Object> {
        @Override
        public List<InputSplit> getSplits(JobContext job) {
            return List.of(new TableFormats.Range(0));
        }

        @Override
        public RecordReader<NullWritable, Object> createRecordReader(InputSplit split, TaskAttemptContext context) {
            return new RecordReader<>() {
                private int read;
                private Object value;

                @Override
                public void initialize(InputSplit same, TaskAttemptContext task) {}

                @Override
                public boolean nextKeyValue() {
                    value = reader.apply(read);
                    return read++ < RECORDS;
                }

                @Override
                public NullWritable getCurrentKey() {
                    return NullWritable.get();
                }

                @Override
                public Object getCurrentValue() {
                    return value;
                }

                @Override
                public float getProgress() {
                    return 0;
                }

                @Override
                public void close() {}
            };
        }
    }

    /** Like many, it has no constructor without parameters, and writes only a part of itself. */
    static final class Holder implements Writable {
        static final List<String> UNKNOWN = new ArrayList<>();

        transient Object content;
        List<String> tags = UNKNOWN;

        Holder(Object content) {
            this.content = content;
        }

        Holder holding(Object next) {
            content = next;
            return this;
        }

        @Override
        public void write(DataOutput out) throws IOException {
            out.write(content instanceof InputStream in ? in.readAllBytes() : new byte[1]);
        }

        @Override
        public void readFields(DataInput in) {}

        @Override
        public String toString() {
            return content + (tags == UNKNOWN ? "" : " tagged");
        }
    }

    static final class Cells extends ArrayList<Text> {}

    record Slice(ByteBuffer bytes) {
        @Override
        public String toString() {
            return UTF_8.decode(bytes.duplicate()).toString();
        }
    }

    private JavaRDD<Object> read(IntFunction<Object> values) {
        reader = values;
        return sc.newAPIHadoopRDD(new Configuration(), Values.class, NullWritable.class, Object.class)
                .values();
    }

    private void assertKeptWhole(IntFunction<Object> values) {
        List<String> expected = IntStream.range(0, RECORDS)
                .mapToObj(i -> values.apply(i).toString())
                .toList();

        assertThat(read(values).map(Object::toString).collect()).isEqualTo(expected);
        assertThat(read(values).cache().map(Object::toString).collect()).isEqualTo(expected);
        assertThat(read(values).glom().map(Object::toString).first()).isEqualTo(expected.toString());
    }

    @Test
    void aReusedValueKeepsWhatItDoesNotWriteAndItsConstants() {
        Holder holder = new Holder(null);

        assertKeptWhole(i -> holder.holding(i + " kg"));
    }

    @Test
    void reusedCollectionsAreCopiedAsTheirOwnClasses() {
        Cells cells = new Cells();
        cells.add(new Text());
        Map<String, Object> row = new TreeMap<>(Map.of("cells", cells, "more", new HashMap<>(Map.of(1, cells))));

        assertKeptWhole(i -> {
            cells.get(0).set("cell " + i);
            return row;
        });
        assertThat(read(i -> cells)
                        .glom()
                        .flatMap(List::iterator)
                        .filter(Cells.class::isInstance)
                        .count())
                .isEqualTo(RECORDS);
    }

    @Test
    void aNewWrapperMayHideAReusedBuffer() {
        byte[] buffer = new byte[1];

        assertKeptWhole(i -> {
            buffer[0] = (byte) ('a' + i / 15);
            return new Slice(ByteBuffer.wrap(buffer));
        });
    }

    @Test
    void aStreamIsReadByTheProgramAlone() {
        Holder holder = new Holder(null);
        JavaRDD<String> texts = read(i -> holder.holding(new ByteArrayInputStream(new byte[] {(byte) ('0' + i)})))
                .map(value -> new String(((InputStream) ((Holder) value).content).readAllBytes(), UTF_8));

        assertThat(texts.collect()).startsWith("0", "1", "2").hasSize(RECORDS);
        assertThat(texts.cache().collect()).startsWith("0", "1", "2").hasSize(RECORDS);
    }

    @Test
    void aJobThatKeepsNoRecordSeesTheReadersOwnObjects() {
        Holder holder = new Holder(null);

        assertThat(read(holder::holding).map(System::identityHashCode).collect())
                .containsOnly(System.identityHashCode(holder));
    }

    @Test
    void whatIsNewEachTimeIsSoonNoLongerCopied() throws IOException {
        List<String> warnings = new ArrayList<>();
        try (TaskResources resources = new TaskResources(new MemoryBudget(1 << 20, 1))) {
            Codecs codecs = new Codecs(getClass().getClassLoader(), new Settings(Map.of()));
            TaskIo task = new TaskIo(new FileSystems(), codecs, resources, () -> {}, warnings::add, true);
            RecordCopier ofNew = new RecordCopier(task);
            RecordCopier ofWrapper = new RecordCopier(task);
            Holder wrapper = new Holder(null);
            int shared = 0;
            for (int i = 0; i < RECORDS; i++) {
                List<Integer> list = new ArrayList<>(List.of(i));
                Holder copy = (Holder) ofWrapper.copyIfReused(wrapper.holding(list));
                assertThat(copy).isNotSameAs(wrapper);
                shared += ofNew.copyIfReused(list) == list && copy.content == list ? 1 : 0;
            }
            assertThat(shared).isGreaterThan(RECORDS - 10);
            assertThat(warnings).isEmpty();

            RecordCopier ofStreams = new RecordCopier(task);
            for (int i = 0; i < 3; i++) {
                assertThat(ofStreams.copyIfReused(wrapper.holding(InputStream.nullInputStream())))
                        .isSameAs(wrapper);
            }
            assertThat(warnings).singleElement().asString().contains("Holder", "cannot be copied");
        }
    }
}
