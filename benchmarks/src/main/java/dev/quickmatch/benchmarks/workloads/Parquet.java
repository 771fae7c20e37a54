package dev.quickmatch.benchmarks.workloads;

import java.util.List;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleInputFormat;
import org.apache.parquet.hadoop.example.ExampleOutputFormat;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Parquet, with its own example model of rows. */
final class Parquet extends FormatWorkload {
    @Override
    public List<String> libraries() {
        return List.of("parquet-", "commons-pool-");
    }

    @Override
    long writeAndRead(JavaSparkContext sc, JavaRDD<Long> bits, String folder) {
        return Linked.writeAndRead(sc, bits, folder);
    }

    /** Only this class names Parquet, since every JVM loads all workloads, and most lack its jars. */
    private static final class Linked {
        private static final MessageType SCHEMA = MessageTypeParser.parseMessageType(
                "message row { required int64 id; required binary text (UTF8); required double price; }");

        @SuppressWarnings("NullAway") // The format's keys are null.
        static long writeAndRead(JavaSparkContext sc, JavaRDD<Long> numbers, String folder) {
            numbers.mapToPair(bits -> new Tuple2<Void, org.apache.parquet.example.data.Group>(
                            null,
                            new SimpleGroup(SCHEMA)
                                    .append("id", bits)
                                    .append("text", text(bits))
                                    .append("price", price(bits))))
                    .saveAsNewAPIHadoopFile(
                            folder,
                            Void.class,
                            SimpleGroup.class,
                            ExampleOutputFormat.class,
                            with(sc, "parquet.example.schema", SCHEMA.toString()));
            return sc.newAPIHadoopFile(
                            folder,
                            ExampleInputFormat.class,
                            Void.class,
                            org.apache.parquet.example.data.Group.class,
                            sc.hadoopConfiguration())
                    .values()
                    .map(row -> checksum(row.getLong(0, 0), row.getString(1, 0), row.getDouble(2, 0)))
                    .reduce(Long::sum);
        }
    }
}
