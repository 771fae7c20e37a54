package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Writes a million rows of a number, a text and a price through one of Hadoop's formats, and reads them back. */
abstract class FormatWorkload implements Workload {
    /** Makes a row of each number's bits, and returns the sum of their {@link #checksum}s. */
    abstract long writeAndRead(JavaSparkContext sc, JavaRDD<Long> bits, String folder);

    static String text(long bits) {
        return "the item is " + (bits & 0xFFFFF);
    }

    static double price(long bits) {
        return (double) (bits & 0xFFF) / 4;
    }

    static long checksum(long id, String text, double price) {
        return Seeded.mix(id + text.hashCode(), (long) (4 * price));
    }

    static Configuration with(JavaSparkContext sc, String key, String value) {
        Configuration configuration = new Configuration(sc.hadoopConfiguration());
        configuration.set(key, value);
        return configuration;
    }

    @Override
    public final Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Scratch.use(
                sc,
                inputs,
                folder -> writeAndRead(sc, Generated.records(sc, 39, inputs.scaled(1_000_000), bits -> bits), folder));
    }
}
