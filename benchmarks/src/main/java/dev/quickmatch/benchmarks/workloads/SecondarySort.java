package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Puts each device's readings in order of time, with the program's own key class, partitioner and comparator. */
final class SecondarySort implements Workload.WithFloor {
    private static final int COUNT = 2_000_000;

    static final class Key implements Serializable {
        private static final long serialVersionUID = 1L;

        final String device;
        final long time;

        Key(String device, long time) {
            this.device = device;
            this.time = time;
        }
    }

    private static final class ByDevice extends Partitioner {
        private static final long serialVersionUID = 1L;

        @Override
        public int numPartitions() {
            return Generated.PARTITIONS;
        }

        @Override
        public int getPartition(Object key) {
            return Math.floorMod(((Key) key).device.hashCode(), Generated.PARTITIONS);
        }
    }

    private static final class LatestFirst implements Comparator<Key>, Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        public int compare(Key a, Key b) {
            int byDevice = a.device.compareTo(b.device);
            return byDevice != 0 ? byDevice : Long.compare(b.time, a.time);
        }
    }

    private static Tuple2<Key, Double> reading(long bits) {
        long time = 1_700_000_000_000L + (int) bits;
        return new Tuple2<>(new Key("device-" + Seeded.below(bits, 50_000), time), (double) (time % 1000));
    }

    private static long digest(Iterator<Tuple2<Key, Double>> sorted) {
        long digest = 0;
        while (sorted.hasNext()) {
            Tuple2<Key, Double> reading = sorted.next();
            digest = Seeded.mix(
                    digest,
                    reading._1().device.hashCode()
                            + reading._1().time
                            + reading._2().longValue());
        }
        return digest;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Answer.of(Generated.pairs(sc, 31, inputs.scaled(COUNT), SecondarySort::reading)
                .repartitionAndSortWithinPartitions(new ByDevice(), new LatestFirst())
                .mapPartitions(sorted -> List.of(digest(sorted)).iterator())
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            var readings = new Exchange<>(
                    31,
                    inputs.scaled(COUNT),
                    SecondarySort::reading,
                    Generated.PARTITIONS,
                    reading -> reading._1().device.hashCode());
            return Answer.of(TwoThreads.sum(Generated.PARTITIONS, partition -> {
                List<Tuple2<Key, Double>> records = readings.bucket(partition);
                LatestFirst order = new LatestFirst();
                records.sort((a, b) -> order.compare(a._1(), b._1()));
                return digest(records.iterator());
            }));
        };
    }
}
