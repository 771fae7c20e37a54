package dev.quickmatch.benchmarks.workloads;

import java.util.List;
import org.apache.hadoop.io.DoubleWritable;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.NullWritable;
import org.apache.hadoop.io.Text;
import org.apache.orc.TypeDescription;
import org.apache.orc.mapred.OrcStruct;
import org.apache.orc.mapreduce.OrcInputFormat;
import org.apache.orc.mapreduce.OrcOutputFormat;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** ORC, with its own rows. */
final class Orc extends FormatWorkload {
    @Override
    public List<String> libraries() {
        return List.of("orc-", "hive-storage-api-", "threeten-extra-", "aircompressor-");
    }

    @Override
    long writeAndRead(JavaSparkContext sc, JavaRDD<Long> bits, String folder) {
        return Linked.writeAndRead(sc, bits, folder);
    }

    /** Only this class names ORC, since every JVM loads all workloads, and most lack its jars. */
    private static final class Linked {
        private static final TypeDescription SCHEMA =
                TypeDescription.fromString("struct<id:bigint,text:string,price:double>");

        private static OrcStruct row(long bits) {
            OrcStruct row = new OrcStruct(SCHEMA);
            row.setFieldValue(0, new LongWritable(bits));
            row.setFieldValue(1, new Text(text(bits)));
            row.setFieldValue(2, new DoubleWritable(price(bits)));
            return row;
        }

        @SuppressWarnings("unchecked") // A class literal has no type arguments.
        static long writeAndRead(JavaSparkContext sc, JavaRDD<Long> numbers, String folder) {
            numbers.mapToPair(bits -> new Tuple2<>(NullWritable.get(), row(bits)))
                    .saveAsNewAPIHadoopFile(
                            folder,
                            NullWritable.class,
                            OrcStruct.class,
                            OrcOutputFormat.class,
                            with(sc, "orc.mapred.output.schema", SCHEMA.toString()));
            return sc.newAPIHadoopFile(
                            folder,
                            (Class<OrcInputFormat<OrcStruct>>) (Class<?>) OrcInputFormat.class,
                            NullWritable.class,
                            OrcStruct.class,
                            sc.hadoopConfiguration())
                    .values()
                    .map(row -> checksum(
                            ((LongWritable) row.getFieldValue(0)).get(),
                            row.getFieldValue(1).toString(),
                            ((DoubleWritable) row.getFieldValue(2)).get()))
                    .reduce(Long::sum);
        }
    }
}
