package dev.quickmatch.benchmarks.large;

import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Pairs of 100 bytes that do not compress, made as they are read. A value begins with its record's number, so that a
 * task can tell whether it arrived whole and under the right key.
 */
record Records(long count, long keys) implements Serializable {
    static final int BYTES = 100;
    private static final int VALUE_BYTES = BYTES - Long.BYTES;
    private static final int LAST_WORD = VALUE_BYTES - Long.BYTES;

    JavaPairRDD<Long, byte[]> in(JavaSparkContext sc, int partitions) {
        List<Integer> numbers = IntStream.range(0, partitions).boxed().toList();
        return sc.parallelize(numbers, partitions)
                .flatMapToPair(part -> range(count * part / partitions, count * (part + 1) / partitions));
    }

    static long numberOf(byte[] value) {
        return ByteBuffer.wrap(value).getLong(0);
    }

    /** Returns the record's number. */
    long check(long key, byte[] value) {
        long number = numberOf(value);
        if (key != keyOf(number) || ByteBuffer.wrap(value).getLong(LAST_WORD) != Seeded.mix(number, LAST_WORD)) {
            throw new IllegalStateException("Record " + number + " is damaged, or has another's key");
        }
        return number;
    }

    private Iterator<Tuple2<Long, byte[]>> range(long from, long to) {
        return LongStream.range(from, to)
                .mapToObj(number -> new Tuple2<>(keyOf(number), valueOf(number)))
                .iterator();
    }

    private long keyOf(long number) {
        return Seeded.mix(number % keys);
    }

    private static byte[] valueOf(long number) {
        ByteBuffer value = ByteBuffer.allocate(VALUE_BYTES);
        for (int at = LAST_WORD; at > 0; at -= Long.BYTES) {
            value.putLong(at, Seeded.mix(number, at));
        }
        return value.putLong(0, number).array();
    }
}
