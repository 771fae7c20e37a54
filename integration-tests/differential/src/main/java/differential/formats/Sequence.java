package differential.formats;

import differential.kinds.Description;
import differential.kinds.Kind;
import java.util.List;
import org.apache.hadoop.mapred.JobConf;
import org.apache.hadoop.mapred.SequenceFileInputFormat;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.hadoop.mapreduce.lib.output.FileOutputFormat;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Sequence files of Hadoop's Writables and the program's own. */
record Sequence(Kind key, Kind value, String compression) implements Format {
    static final List<String> MODES = List.of("NONE", "RECORD", "BLOCK");
    static final List<Kind> KINDS = List.of(
            Kind.TEXT,
            Kind.BYTES_WRITABLE,
            Kind.MAP_WRITABLE,
            Kind.OWN_WRITABLE,
            Kind.PARTLY_WRITTEN,
            Kind.PARTLY_SERIALIZED,
            Kind.SERIALIZABLE_WRITABLE,
            Kind.TEXT_WITH_FIELD,
            Kind.WRITABLE_WITH_ORDER);

    @Override
    public Object row(int number) {
        return new Tuple2<>(key.of(number), value.of(number));
    }

    @Override
    public Object rowOf(Tuple2<Object, Object> record) {
        return record;
    }

    @Override
    public String show(Object row) {
        return Description.of(row);
    }

    @Override
    public void save(JavaRDD<Object> rows, Api api, String path) {
        JobConf conf = new JobConf(rows.context().hadoopConfiguration());
        conf.setBoolean(FileOutputFormat.COMPRESS, !compression.equals("NONE"));
        conf.set(FileOutputFormat.COMPRESS_TYPE, compression);
        api.save(
                rows.mapToPair(row -> new Tuple2<>(((Tuple2<?, ?>) row)._1(), ((Tuple2<?, ?>) row)._2())),
                path,
                key.of(0).getClass(),
                value.of(0).getClass(),
                api.pick(
                        SequenceFileOutputFormat.class,
                        org.apache.hadoop.mapreduce.lib.output.SequenceFileOutputFormat.class),
                conf);
    }

    @Override
    public JavaPairRDD<Object, Object> read(JavaSparkContext context, Api api, String path, boolean selects) {
        return api.read(
                context,
                path,
                key.of(0).getClass(),
                value.of(0).getClass(),
                api.pick(
                        SequenceFileInputFormat.class,
                        org.apache.hadoop.mapreduce.lib.input.SequenceFileInputFormat.class),
                new JobConf(context.hadoopConfiguration()));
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
