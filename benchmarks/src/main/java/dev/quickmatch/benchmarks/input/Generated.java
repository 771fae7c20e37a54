package dev.quickmatch.benchmarks.input;

import java.io.Serializable;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** RDDs whose records are made as they are read, each from 64 random bits. */
public final class Generated {
    public static final int PARTITIONS = 8;

    private Generated() {}

    /** Makes one record. */
    public interface Maker<T> extends Serializable {
        T make(long bits);
    }

    public static <T> JavaRDD<T> records(JavaSparkContext sc, long seed, int count, Maker<T> maker) {
        return numbers(sc, PARTITIONS).flatMap(partition -> part(seed, count, partition, PARTITIONS, maker));
    }

    public static <K, V> JavaPairRDD<K, V> pairs(JavaSparkContext sc, long seed, int count, Maker<Tuple2<K, V>> maker) {
        return pairs(sc, seed, count, PARTITIONS, maker);
    }

    public static <K, V> JavaPairRDD<K, V> pairs(
            JavaSparkContext sc, long seed, int count, int partitions, Maker<Tuple2<K, V>> maker) {
        return numbers(sc, partitions).flatMapToPair(partition -> part(seed, count, partition, partitions, maker));
    }

    private static JavaRDD<Integer> numbers(JavaSparkContext sc, int partitions) {
        return sc.parallelize(IntStream.range(0, partitions).boxed().toList(), partitions);
    }

    public static <T> Iterator<T> part(long seed, long count, int partition, int partitions, Maker<T> maker) {
        long end = count * (partition + 1) / partitions;
        return new Iterator<>() {
            private long index = count * partition / partitions;

            @Override
            public boolean hasNext() {
                return index < end;
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return maker.make(Seeded.mix((seed << 40) + index++));
            }
        };
    }
}
