package dev.quickmatch.benchmarks.workloads;

import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.mapred.AvroKey;
import org.apache.avro.mapreduce.AvroKeyInputFormat;
import org.apache.avro.mapreduce.AvroKeyOutputFormat;
import org.apache.hadoop.io.NullWritable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Avro's container files, with generic records. */
final class Avro extends FormatWorkload {
    private static final class Row {
        static final Schema SCHEMA = SchemaBuilder.record("Row")
                .fields()
                .requiredLong("id")
                .requiredString("text")
                .requiredDouble("price")
                .endRecord();

        static AvroKey<GenericRecord> of(long bits) {
            GenericRecord row = new GenericData.Record(SCHEMA);
            row.put(0, bits);
            row.put(1, text(bits));
            row.put(2, price(bits));
            return new AvroKey<>(row);
        }
    }

    @Override
    @SuppressWarnings("unchecked") // A class literal has no type arguments.
    long writeAndRead(JavaSparkContext sc, JavaRDD<Long> numbers, String folder) {
        numbers.mapToPair(bits -> new Tuple2<>(Row.of(bits), NullWritable.get()))
                .saveAsNewAPIHadoopFile(
                        folder,
                        AvroKey.class,
                        NullWritable.class,
                        AvroKeyOutputFormat.class,
                        with(sc, "avro.schema.output.key", Row.SCHEMA.toString()));
        return sc.newAPIHadoopFile(
                        folder,
                        (Class<AvroKeyInputFormat<GenericRecord>>) (Class<?>) AvroKeyInputFormat.class,
                        (Class<AvroKey<GenericRecord>>) (Class<?>) AvroKey.class,
                        NullWritable.class,
                        with(sc, "avro.schema.input.key", Row.SCHEMA.toString()))
                .map(pair -> pair._1().datum())
                .map(row -> checksum((Long) row.get(0), row.get(1).toString(), (Double) row.get(2)))
                .reduce(Long::sum);
    }
}
