package differential.formats;

import java.util.List;
import org.apache.hadoop.hive.serde2.io.HiveDecimalWritable;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.IntWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.JobConf;
import org.apache.orc.OrcConf;
import org.apache.orc.TypeDescription;
import org.apache.orc.mapred.OrcInputFormat;
import org.apache.orc.mapred.OrcList;
import org.apache.orc.mapred.OrcMap;
import org.apache.orc.mapred.OrcOutputFormat;
import org.apache.orc.mapred.OrcStruct;
import org.apache.orc.mapred.OrcTimestamp;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** ORC's structs: Writables that need their schema to be made, and hold subclasses of the JDK's collections. */
record Orc(String codec) implements Format {
    static final List<String> CODECS = List.of("NONE", "ZLIB", "SNAPPY", "ZSTD");

    private static final TypeDescription SCHEMA = TypeDescription.fromString(
            "struct<id:int,name:string,marks:array<bigint>,prices:map<string,double>,cost:decimal(12,2),at:timestamp>");

    @Override
    public Object row(int number) {
        OrcList<LongWritable> marks = new OrcList<>(SCHEMA.findSubtype("marks"));
        for (long mark = 0; mark < number % 3; mark++) {
            marks.add(new LongWritable(mark * number));
        }
        OrcMap<Text, DoubleWritable> prices = new OrcMap<>(SCHEMA.findSubtype("prices"));
        prices.put(new Text("tea" + number % 3), new DoubleWritable(number / 8.0));
        OrcTimestamp at = new OrcTimestamp(1_700_000_000_000L + number * 1000L);
        at.setNanos(number);
        OrcStruct row = new OrcStruct(SCHEMA);
        row.setAllFields(
                new IntWritable(number),
                number % 4 == 0 ? null : new Text("n\u00e4me " + number % 100),
                marks,
                number % 5 == 0 ? null : prices,
                new HiveDecimalWritable(number + ".25"),
                at);
        return row;
    }

    @Override
    public Object rowOf(Tuple2<Object, Object> record) {
        return record._2();
    }

    @Override
    public String show(Object row) {
        OrcStruct struct = (OrcStruct) row;
        return struct + " named " + struct.getFieldValue("name");
    }

    @Override
    public void save(JavaRDD<Object> rows, Api api, String path) {
        JobConf conf = new JobConf(rows.context().hadoopConfiguration());
        OrcConf.MAPRED_OUTPUT_SCHEMA.setString(conf, SCHEMA.toString());
        OrcConf.COMPRESS.setString(conf, codec);
        OrcConf.STRIPE_ROW_COUNT.setInt(conf, 1000);
        api.save(
                rows.mapToPair(row -> new Tuple2<>(NullWritable.get(), row)),
                path,
                NullWritable.class,
                OrcStruct.class,
                api.pick(OrcOutputFormat.class, org.apache.orc.mapreduce.OrcOutputFormat.class),
                conf);
    }

    @Override
    public JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects) {
        JobConf conf = new JobConf(context.hadoopConfiguration());
        if (selects) {
            OrcConf.INCLUDE_COLUMNS.setString(conf, "0,2");
        }
        Class<?> format = api.pick(OrcInputFormat.class, org.apache.orc.mapreduce.OrcInputFormat.class);
        return api.read(context, path, NullWritable.class, OrcStruct.class, format, conf);
    }

    @Override
    public boolean readsFreshRows() {
        return false;
    }

    @Override
    public boolean kryoCanCarryRows() {
        return false;
    }
}
