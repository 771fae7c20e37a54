package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.function.Supplier;
import org.apache.hadoop.io.LongWritable;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapred.SequenceFileOutputFormat;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Writes sequence files of Hadoop's own types, and reads them back. */
final class SequenceFiles implements Workload {

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        return () -> Scratch.use(sc, inputs, folder -> {
            Generated.pairs(
                            sc,
                            15,
                            inputs.scaled(4_000_000),
                            bits -> new Tuple2<>(new LongWritable(bits), new Text("the value is " + (bits & 0xFFFFFF))))
                    .saveAsHadoopFile(folder, LongWritable.class, Text.class, SequenceFileOutputFormat.class);
            return sc.sequenceFile(folder, LongWritable.class, Text.class)
                    .map(pair -> Seeded.mix(pair._1().get(), pair._2().hashCode()))
                    .reduce(Long::sum);
        });
    }
}
