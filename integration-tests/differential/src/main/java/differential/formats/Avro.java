package differential.formats;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.AvroInputFormat;
import org.apache.avro.mapred.AvroJob;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapred.AvroOutputFormat;
import org.apache.avro.mapred.AvroWrapper;
import org.apache.avro.mapreduce.AvroKeyInputFormat;
import org.apache.avro.mapreduce.AvroKeyOutputFormat;
import org.apache.avro.reflect.Nullable;
import org.apache.avro.reflect.ReflectData;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Avro's generic records, or a class of the program's that Avro fills by reflection. */
record Avro(String codec, boolean reflects) implements Format {
    static final List<String> CODECS = List.of("null", "deflate", "snappy", "bzip2");

    private static final Schema SCHEMA = new Schema.Parser().parse("""
            {"type": "record", "name": "Row", "fields": [
              {"name": "id", "type": "int"},
              {"name": "name", "type": ["null", "string"]},
              {"name": "marks", "type": {"type": "array", "items": "long"}},
              {"name": "prices", "type": {"type": "map", "values": "double"}},
              {"name": "suit", "type": {"type": "enum", "name": "Suit", "symbols": ["RED", "BLACK"]}},
              {"name": "raw", "type": "bytes"}]}""");

    private static final String SELECTION = """
            {"type": "record", "name": "Row", "fields": [
              {"name": "id", "type": "long"},
              {"name": "name", "type": ["null", "string"]},
              {"name": "added", "type": "string", "default": "by default"}]}""";

    static final class Person {
        int id;

        @Nullable
        String name;

        List<Long> marks = new ArrayList<>();

        @Override
        public String toString() {
            return id + " " + name + " " + marks;
        }
    }

    @Override
    public Object row(int number) {
        String name = number % 4 == 0 ? null : "n\u00e4me " + number % 100;
        List<Long> marks = new ArrayList<>(Collections.nCopies(number % 3, (long) number));
        if (reflects) {
            Person person = new Person();
            person.id = number;
            person.name = name;
            person.marks = marks;
            return person;
        }
        GenericRecord row = new GenericData.Record(SCHEMA);
        row.put("id", number);
        row.put("name", name);
        row.put("marks", marks);
        row.put("prices", Map.of("tea" + number % 3, number / 8.0));
        row.put(
                "suit",
                new GenericData.EnumSymbol(SCHEMA.getField("suit").schema(), number % 2 == 0 ? "RED" : "BLACK"));
        row.put("raw", ByteBuffer.wrap(new byte[number % 7]));
        return row;
    }

    @Override
    public Object rowOf(Tuple2<Object, Object> record) {
        return ((AvroWrapper<?>) record._1()).datum();
    }

    @Override
    public String show(Object row) {
        Object name = row instanceof GenericRecord generic ? generic.get("name") : null;
        return row + (name == null ? "" : " with a " + name.getClass().getSimpleName());
    }

    @Override
    public void save(JavaRDD<Object> rows, Api api, String path) {
        JobConf conf = withModel(new JobConf(rows.context().hadoopConfiguration()));
        conf.set(api.pick(AvroJob.OUTPUT_SCHEMA, "avro.schema.output.key"), schema());
        conf.setBoolean(FileOutputFormat.COMPRESS, true);
        conf.set(AvroJob.OUTPUT_CODEC, codec);
        api.save(
                rows.mapToPair(row -> new Tuple2<>(new AvroKey<>(row), NullWritable.get())),
                path,
                AvroKey.class,
                NullWritable.class,
                api.pick(AvroOutputFormat.class, AvroKeyOutputFormat.class),
                conf);
    }

    @Override
    public JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects) {
        JobConf conf = withModel(new JobConf(context.hadoopConfiguration()));
        conf.set(api.pick(AvroJob.INPUT_SCHEMA, "avro.schema.input.key"), selects && !reflects ? SELECTION : schema());
        return api == Api.MAPRED
                ? api.read(context, path, AvroWrapper.class, NullWritable.class, AvroInputFormat.class, conf)
                : api.read(context, path, AvroKey.class, NullWritable.class, AvroKeyInputFormat.class, conf);
    }

    private String schema() {
        return (reflects ? ReflectData.get().getSchema(Person.class) : SCHEMA).toString();
    }

    private JobConf withModel(JobConf conf) {
        conf.setBoolean(AvroJob.INPUT_IS_REFLECT, reflects);
        conf.set("avro.serialization.data.model", (reflects ? ReflectData.class : GenericData.class).getName());
        return conf;
    }

    @Override
    public boolean readsFreshRows() {
        return false;
    }

    @Override
    public boolean kryoCanCarryRows() {
        return true;
    }
}
