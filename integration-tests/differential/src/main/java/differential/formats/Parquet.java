package differential.formats;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.RecordWriter;
import org.apache.hadoop.util.Progressable;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.hadoop.ParquetInputFormat;
import org.apache.parquet.hadoop.ParquetOutputFormat;
import org.apache.parquet.hadoop.api.ReadSupport;
import org.apache.parquet.hadoop.example.ExampleInputFormat;
import org.apache.parquet.hadoop.example.ExampleOutputFormat;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.example.GroupWriteSupport;
import org.apache.parquet.hadoop.mapred.Container;
import org.apache.parquet.hadoop.mapred.DeprecatedParquetInputFormat;
import org.apache.parquet.hadoop.mapred.DeprecatedParquetOutputFormat;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Parquet's groups. Its committers add summary files, and its keys are null. */
record Parquet(String codec) implements Format {
    static final List<String> CODECS = List.of("UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD");

    private static final MessageType SCHEMA = MessageTypeParser.parseMessageType("""
            message row {
              required int32 id;
              optional binary name (UTF8);
              repeated int64 marks;
              optional group place { required double x; required boolean known; }
            }""");

    /** Parquet's format expects the task's folder in a setting that MapReduce fills and Spark does not. */
    public static final class OldOutputFormat extends DeprecatedParquetOutputFormat<Group> {
        @Override
        public RecordWriter<Void, Group> getRecordWriter(
                FileSystem files, JobConf conf, String name, Progressable progress) throws IOException {
            setWorkOutputPath(conf, getTaskOutputPath(conf, name).getParent());
            return super.getRecordWriter(files, conf, name, progress);
        }
    }

    @Override
    public Object row(int number) {
        Group row = new SimpleGroup(SCHEMA).append("id", number);
        if (number % 4 > 0) {
            row.append("name", "n\u00e4me " + number % 100);
        }
        for (long mark = 0; mark < number % 3; mark++) {
            row.append("marks", mark * number);
        }
        if (number % 5 > 0) {
            row.addGroup("place").append("x", number / 8.0).append("known", number % 2 == 0);
        }
        return row;
    }

    @Override
    public Object rowOf(Tuple2<Object, Object> record) {
        return record._2() instanceof Container<?> container ? container.get() : record._2();
    }

    @Override
    public String show(Object row) {
        return row.toString();
    }

    @Override
    public void save(JavaRDD<Object> rows, Api api, String path) {
        JobConf conf = new JobConf(rows.context().hadoopConfiguration());
        GroupWriteSupport.setSchema(SCHEMA, conf);
        conf.set(ParquetOutputFormat.COMPRESSION, codec);
        conf.setInt(ParquetOutputFormat.BLOCK_SIZE, 16 * 1024);
        if (api == Api.MAPRED) {
            DeprecatedParquetOutputFormat.setWriteSupportClass(conf, GroupWriteSupport.class);
            DeprecatedParquetOutputFormat.setAsOutputFormat(conf);
        }
        Class<?> format = api.pick(OldOutputFormat.class, ExampleOutputFormat.class);
        api.save(rows.mapToPair(row -> new Tuple2<>(null, row)), path, Void.class, Group.class, format, conf);
    }

    @Override
    public JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects) {
        JobConf conf = new JobConf(context.hadoopConfiguration());
        ParquetInputFormat.setReadSupportClass(conf, GroupReadSupport.class);
        if (selects) {
            conf.set(ReadSupport.PARQUET_READ_SCHEMA, "message row { required int32 id; repeated int64 marks; }");
            // The old API's reader does not expect records to be skipped.
            if (api == Api.MAPREDUCE) {
                ParquetInputFormat.setFilterPredicate(conf, FilterApi.gt(FilterApi.intColumn("id"), 10));
            }
        }
        return api == Api.MAPRED
                ? api.read(context, path, Void.class, Container.class, DeprecatedParquetInputFormat.class, conf)
                : api.read(context, path, Void.class, Group.class, ExampleInputFormat.class, conf);
    }

    @Override
    public boolean readsFreshRows() {
        return true;
    }

    @Override
    public boolean kryoCanCarryRows() {
        return true;
    }
}
