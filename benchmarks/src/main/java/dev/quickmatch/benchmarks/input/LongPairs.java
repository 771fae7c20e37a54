package dev.quickmatch.benchmarks.input;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** So many pairs, made as they are read, each with a random one of so many keys and a value below 1024. */
public record LongPairs(long seed, long count, int keys) implements Serializable {
    public static final int PARTITIONS = 8;

    public JavaPairRDD<Long, Long> in(JavaSparkContext sc) {
        List<Integer> partitions = IntStream.range(0, PARTITIONS).boxed().toList();
        return sc.parallelize(partitions, PARTITIONS).flatMapToPair(this::partition);
    }

    public Iterator<Tuple2<Long, Long>> partition(int partition) {
        long end = count * (partition + 1) / PARTITIONS;
        return new Iterator<>() {
            private long index = count * partition / PARTITIONS;

            @Override
            public boolean hasNext() {
                return index < end;
            }

            @Override
            public Tuple2<Long, Long> next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                long bits = Seeded.mix((seed << 40) + index++);
                return new Tuple2<>(Seeded.below(bits, keys), bits & 1023);
            }
        };
    }
}
