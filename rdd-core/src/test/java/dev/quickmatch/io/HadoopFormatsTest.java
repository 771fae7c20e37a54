package dev.quickmatch.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapreduce.AvroKeyInputFormat;
import org.apache.avro.mapreduce.AvroKeyOutputFormat;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.MapWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.DefaultCodec;
import org.apache.hadoop.io.compress.GzipCodec;
import org.apache.hadoop.io.compress.Lz4Codec;
import org.apache.hadoop.io.compress.SnappyCodec;
import org.apache.hadoop.mapred.FileAlreadyExistsException;
import org.apache.hadoop.mapred.FileInputFormat;
import org.apache.hadoop.mapred.FileSplit;
import org.apache.hadoop.mapred.InvalidJobConfException;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.hadoop.mapred.TextInputFormat;
import org.apache.hadoop.mapred.TextOutputFormat;
import org.apache.hadoop.mapred.lib.MultipleTextOutputFormat;
import org.apache.hadoop.mapreduce.MRJobConfig;
import org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaHadoopRDD;
import org.apache.spark.api.java.JavaNewHadoopRDD;
import org.apache.spark.api.java.JavaPairRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

@SuppressWarnings("unchecked") // Class literals of generic formats.
class HadoopFormatsTest extends WithContext {
    private static final List<Integer> NUMBERS = IntStream.range(0, 100).boxed().toList();
    private static final Schema SCHEMA = SchemaBuilder.record("Item")
            .fields()
            .requiredString("name")
            .requiredBytes("bytes")
            .name("list")
            .type(Schema.createArray(Schema.create(Schema.Type.INT)))
            .noDefault()
            .name("map")
            .type(Schema.createMap(Schema.create(Schema.Type.STRING)))
            .noDefault()
            .endRecord();

    static final class ByKey extends MultipleTextOutputFormat<Object, Object> {
        @Override
        protected String generateFileNameForKeyValue(Object key, Object value, String name) {
            return key + "/" + name;
        }
    }

    private JavaPairRDD<Text, IntWritable> pairs() {
        return sc.parallelize(NUMBERS, 2).mapToPair(i -> new Tuple2<>(new Text("k" + i % 3), new IntWritable(i)));
    }

    @Test
    void writablesOfEitherApiCanBeCachedCollectedAndGrouped() throws IOException {
        pairs().saveAsHadoopFile(path("old"), Text.class, IntWritable.class, SequenceFileOutputFormat.class);
        pairs().saveAsNewAPIHadoopFile(
                        path("new"),
                        Text.class,
                        IntWritable.class,
                        org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat.class);

        assertThat(namesIn("old")).containsExactly("_SUCCESS", "part-00000", "part-00001");
        assertThat(namesIn("new")).containsExactly("_SUCCESS", "part-r-00000", "part-r-00001");
        for (JavaPairRDD<Text, IntWritable> read : readBothWays(path("new"), Text.class, IntWritable.class)) {
            assertThat(read.glom().flatMap(List::iterator).collect()).isEqualTo(pairs().collect());
            assertThat(read.cache().groupByKey().count()).isEqualTo(3);
            assertThat(read.values().map(IntWritable::get).collect()).isEqualTo(NUMBERS);
        }
    }

    @Test
    void otherWritablesAreDistinctToo() {
        pairs().mapValues(number -> {
                    MapWritable map = new MapWritable();
                    map.put(number, number);
                    return map;
                })
                .saveAsHadoopFile(path("maps"), Text.class, MapWritable.class, SequenceFileOutputFormat.class);

        for (JavaPairRDD<Text, MapWritable> read : readBothWays(path("maps"), Text.class, MapWritable.class)) {
            assertThat(read.values()
                            .glom()
                            .flatMap(List::iterator)
                            .map(Object::toString)
                            .collect())
                    .isEqualTo(
                            NUMBERS.stream().map(i -> "{" + i + "=" + i + "}").toList());
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {DefaultCodec.class, GzipCodec.class, BZip2Codec.class, Lz4Codec.class, SnappyCodec.class})
    void everyCodecWritesAndReadsTextAndSequenceFiles(Class<? extends CompressionCodec> codec) throws IOException {
        pairs().saveAsHadoopFile(path("seq"), Text.class, IntWritable.class, SequenceFileOutputFormat.class, codec);
        pairs().saveAsHadoopFile(path("text"), Text.class, IntWritable.class, TextOutputFormat.class, codec);
        pairs().values().saveAsTextFile(path("lines"), codec);

        assertThat(sc.sequenceFile(path("seq"), Text.class, IntWritable.class).collect())
                .isEqualTo(pairs().collect());
        assertThat(namesIn("text")).isEqualTo(namesIn("lines")).anyMatch(name -> name.startsWith("part-00001."));
        assertThat(sc.textFile(path("text")).collect()).hasSize(100).endsWith("k0\t99");
        assertThat(sc.textFile(path("lines")).map(Integer::valueOf).collect()).isEqualTo(NUMBERS);
    }

    @Test
    void avroRecordsAreDistinctAndCanBeShuffled() {
        Configuration job = new Configuration();
        job.set("avro.schema.output.key", SCHEMA.toString());
        sc.parallelize(NUMBERS, 2)
                .mapToPair(i -> new Tuple2<>(new AvroKey<>(item(i)), NullWritable.get()))
                .saveAsNewAPIHadoopFile(
                        path("avro"), AvroKey.class, NullWritable.class, AvroKeyOutputFormat.class, job);

        JavaPairRDD<AvroKey<GenericRecord>, NullWritable> read =
                sc.newAPIHadoopFile(path("avro"), AvroKeyInputFormat.class, AvroKey.class, NullWritable.class, job);

        assertThat(read.keys().glom().flatMap(List::iterator).repartition(3).collect())
                .map(key -> key.datum().toString())
                .containsExactlyInAnyOrderElementsOf(
                        NUMBERS.stream().map(i -> item(i).toString()).toList());
    }

    @Test
    void aFunctionCanSeeItsSplit() throws IOException {
        Files.writeString(folder.resolve("a"), "one\n");
        Files.writeString(folder.resolve("b"), "two\n");
        JobConf job = new JobConf();
        FileInputFormat.setInputPaths(job, folder.toString());

        var read = (JavaHadoopRDD<LongWritable, Text>)
                sc.hadoopRDD(job, TextInputFormat.class, LongWritable.class, Text.class);

        assertThat(read.mapPartitionsWithInputSplit(
                                (split, lines) -> List.of(
                                                ((FileSplit) split).getPath().getName() + lines.next())
                                        .iterator(),
                                false)
                        .collect())
                .containsExactly("a(0,one)", "b(0,two)");
    }

    @Test
    void anInputFormatNeedsNoFiles() throws IOException {
        TableFormats.EVENTS.clear();
        Configuration job = new Configuration();
        job.setInt(TableFormats.ROWS, 2);
        var read = (JavaNewHadoopRDD<StringBuilder, TableFormats.Row>)
                sc.newAPIHadoopRDD(job, TableFormats.Input.class, StringBuilder.class, TableFormats.Row.class);

        assertThat(read.glom()
                        .flatMap(List::iterator)
                        .map(pair -> pair._1() + "=" + pair._2().cells)
                        .collect())
                .containsExactly("k0=[0]", "k1=[1]", "k2=[2]", "k3=[3]");
        assertThat(read.mapPartitionsWithInputSplit(
                                (split, rows) -> List.of(((TableFormats.Range) split).first)
                                        .iterator(),
                                false)
                        .collect())
                .containsExactly(0, 2);
        assertThat(TableFormats.EVENTS).hasSize(4).containsOnly("close reader");
        assertThat(new FormatInput(new NewApiInput(TableFormats.Input.class), null, HadoopSettings.of(job), false)
                        .splits(new FileSystems()))
                .map(Split::hosts)
                .containsExactly(List.of("host0"), List.of("host2"));
    }

    @Test
    void anOutputFormatsOwnCommitterSeesTheWholeProtocol() {
        Configuration job = new Configuration();
        job.set(MRJobConfig.OUTPUT_FORMAT_CLASS_ATTR, TableFormats.Output.class.getName());
        JavaPairRDD<String, Integer> rows = sc.parallelizePairs(List.of(new Tuple2<>("a", 0)), 1);

        TableFormats.EVENTS.clear();
        rows.saveAsNewAPIHadoopDataset(job);
        assertThat(TableFormats.EVENTS)
                .containsExactly("check", "set up job", "set up task", "close writer", "commit [#a0]", "commit job");

        TableFormats.EVENTS.clear();
        assertThatThrownBy(() -> rows.mapValues(zero -> 1 / zero).saveAsNewAPIHadoopDataset(job))
                .isInstanceOf(SparkException.class);
        assertThat(TableFormats.EVENTS)
                .containsExactly("check", "set up job", "set up task", "close writer", "abort task", "abort job");
    }

    @Test
    void aFormatMayNameItsOwnFiles() throws IOException {
        pairs().saveAsHadoopFile(path("out"), Text.class, IntWritable.class, ByKey.class, new JobConf());

        assertThat(namesIn("out")).containsExactly("_SUCCESS", "k0", "k1", "k2");
        assertThat(namesIn("out/k1")).containsExactly("part-00000", "part-00001");
    }

    @Test
    void aFailedSaveLeavesNothing() {
        JavaPairRDD<Text, Integer> failing = pairs().mapValues(number -> 1 / (99 - number.get()));

        assertThatThrownBy(
                        () -> failing.saveAsHadoopFile(path("old"), Text.class, Integer.class, TextOutputFormat.class))
                .isInstanceOf(SparkException.class);
        assertThatThrownBy(() -> failing.saveAsNewAPIHadoopFile(
                        path("new"),
                        Text.class,
                        Integer.class,
                        org.apache.hadoop.mapreduce.lib.output.TextOutputFormat.class))
                .isInstanceOf(SparkException.class);
        assertThatThrownBy(() -> pairs().saveAsObjectFile(path("objects"))).hasMessageContaining("not Serializable");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void existingOutputIsRefusedUnlessTheCheckIsOff() {
        sc.parallelize(List.of(1, 2), 2).saveAsTextFile(path("out"));

        assertThatThrownBy(() -> pairs().saveAsHadoopFile(path("out"), Text.class, Text.class, TextOutputFormat.class))
                .isInstanceOf(FileAlreadyExistsException.class);
        assertThatThrownBy(() -> pairs().saveAsHadoopDataset(new JobConf()))
                .isInstanceOf(InvalidJobConfException.class);

        restartWith("spark.hadoop.validateOutputSpecs", "false");
        sc.parallelize(List.of(3), 1).saveAsTextFile(path("out"));
        assertThat(sc.textFile(path("out")).collect()).containsExactly("3", "2");
    }

    private <K, V> List<JavaPairRDD<K, V>> readBothWays(String path, Class<K> keys, Class<V> values) {
        return List.of(
                sc.sequenceFile(path, keys, values),
                sc.newAPIHadoopFile(path, SequenceFileInputFormat.class, keys, values, new Configuration()));
    }

    private static GenericRecord item(int i) {
        GenericRecord item = new GenericData.Record(SCHEMA);
        item.put("name", "n" + i);
        item.put("bytes", ByteBuffer.wrap(new byte[] {(byte) i}));
        item.put("list", List.of(i, -i));
        item.put("map", Map.of("k" + i, "v" + i));
        return item;
    }
}
