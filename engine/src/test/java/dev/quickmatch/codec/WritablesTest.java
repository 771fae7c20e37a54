package dev.quickmatch.codec;

import static dev.quickmatch.codec.RoundTrips.copiesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.codec.closure.JavaSerial;
import dev.quickmatch.codec.key.KeyEquality;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.conf.Configured;
import org.apache.hadoop.io.ArrayWritable;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.ObjectWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.Writable;
import org.junit.jupiter.api.Test;
import scala.Tuple2;

class WritablesTest {
    static final class Counter extends Configured implements Writable {
        transient int count;

        @Override
        public void write(DataOutput out) throws IOException {
            out.writeInt(count);
        }

        @Override
        public void readFields(DataInput in) throws IOException {
            count = in.readInt() * getConf().getInt("scale", 1);
        }
    }

    static final class Both implements Writable, Serializable {
        int unwritten;

        @Override
        public void write(DataOutput out) {}

        @Override
        public void readFields(DataInput in) {}
    }

    static final class Texts extends ArrayWritable {
        Texts() {
            super(Text.class);
        }
    }

    record Row(Text name, List<LongWritable> counts) {}

    @Test
    void writablesSurviveAloneAndAsParts() {
        MapWritable map = new MapWritable();
        map.put(new Text("k"), new IntWritable(1));
        List<Object> records = List.of(
                new Text("h\u00e9"),
                map,
                new Tuple2<>(new LongWritable(1), new Text("line")),
                new Tuple2<>(NullWritable.get(), NullWritable.get()),
                new Row(new Text("a"), List.of(new LongWritable(2))));

        for (Object record : records) {
            assertThat(copiesOf(record))
                    .allSatisfy(copy -> assertThat(copy).isEqualTo(record).isNotSameAs(record))
                    .allMatch(copy -> KeyEquality.hash(copy) == KeyEquality.hash(record));
        }
        assertThat(copiesOf(NullWritable.get()))
                .allSatisfy(copy -> assertThat(copy).isSameAs(NullWritable.get()));
    }

    @Test
    void aWritableWritesItselfAndGetsTheJobsConfiguration() {
        Counter counter = new Counter();
        counter.count = 3;

        assertThat(RoundTrips.codecs(Map.of("spark.hadoop.scale", "2")).copy(counter))
                .hasFieldOrPropertyWithValue("count", 6);
        assertThat(copiesOf(counter)).allMatch(copy -> copy.count == 3);
        assertThat(copiesOf(new ObjectWritable(new Text("a")))).allMatch(copy -> new Text("a").equals(copy.get()));
    }

    @Test
    void aSerialisableWritableKeepsAllItsFields() {
        Both both = new Both();
        both.unwritten = 4;

        assertThat(copiesOf(both)).allMatch(copy -> copy.unwritten == 4);
    }

    @Test
    void bytesComeBackWithoutPadding() {
        assertThat(copiesOf(new BytesWritable(new byte[10]))).allMatch(copy -> copy.getBytes().length == 10);
    }

    @Test
    void anArrayWritableNeedsNoDefaultConstructor() {
        Writable[] items = {new Text("a"), new Text("b")};
        Texts texts = new Texts();
        texts.set(items);

        for (ArrayWritable array : List.of(texts, new ArrayWritable(Text.class, items))) {
            assertThat(copiesOf(array)).allSatisfy(copy -> {
                assertThat(copy.get()).isEqualTo(items);
                assertThat(copy.getValueClass()).isEqualTo(Text.class);
            });
        }
    }

    @Test
    void theBoundsOfRangesMayBeWritables() throws IOException {
        Object[] bounds = {new Text("m")};

        assertThat(JavaSerial.read(JavaSerial.writeRecord(bounds), getClass().getClassLoader()))
                .isEqualTo(bounds);
    }

    public static final class OrdinaryJob implements Runnable {
        record Point(int x) {}

        @Override
        public void run() {
            copiesOf(new Tuple2<>(new Point(1), new TreeMap<>(Map.of(1, new Point(2)))));
            KeyEquality.hash(new Point(1));
        }
    }

    @Test
    void otherRecordsLoadNeitherHadoopNorAvro() throws Exception {
        List<URL> path = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            path.add(Path.of(entry).toUri().toURL());
        }
        List<String> loaded = new CopyOnWriteArrayList<>();
        try (URLClassLoader loader =
                new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
                    @Override
                    protected Class<?> findClass(String name) throws ClassNotFoundException {
                        loaded.add(name);
                        return super.findClass(name);
                    }
                }) {
            loader.loadClass(OrdinaryJob.class.getName())
                    .asSubclass(Runnable.class)
                    .getConstructor()
                    .newInstance()
                    .run();
        }

        assertThat(loaded)
                .contains(Forms.class.getName())
                .noneMatch(name -> name.matches("(org.apache.hadoop|org.apache.avro|org.xerial|com.github.luben).*"));
    }
}
