package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Lines;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import dev.quickmatch.benchmarks.input.TextFile;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Sorts records by their first ten characters, and reads them all in order. */
final class Sort implements Workload.WithFloor {
    private static final int PARTITIONS = 8;

    /**
     * A polynomial hash of a sequence. It depends on the order of the records, but not on where the sequence was cut
     * into partitions.
     */
    static final class Digest implements Serializable {
        private static final long serialVersionUID = 1L;
        private static final long BASE = 0xD1342543DE82EF95L;

        private long hash;
        private long baseToTheLength = 1;

        static Digest of(Iterator<Tuple2<String, String>> records) {
            Digest digest = new Digest();
            while (records.hasNext()) {
                Tuple2<String, String> record = records.next();
                digest.hash = digest.hash * BASE
                        + Seeded.mix(record._1().hashCode(), record._2().hashCode());
                digest.baseToTheLength *= BASE;
            }
            return digest;
        }

        static Answer ofAll(List<Digest> partitions) {
            long hash = 0;
            for (Digest partition : partitions) {
                hash = hash * partition.baseToTheLength + partition.hash;
            }
            return Answer.of(hash);
        }
    }

    private static Tuple2<String, String> split(String line) {
        return new Tuple2<>(line.substring(0, 10), line.substring(10));
    }

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.RECORDS);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        String records = inputs.uri(TextFile.RECORDS);
        return () -> Digest.ofAll(sc.textFile(records)
                .mapToPair(Sort::split)
                .sortByKey(true, PARTITIONS)
                .mapPartitions(sorted -> List.of(Digest.of(sorted)).iterator())
                .collect());
    }

    /** Splits by the key's first character, which is ASCII, and sorts each range. */
    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        int ranges = 128;
        return () -> {
            List<List<List<Tuple2<String, String>>>> halves = TwoThreads.map(2, half -> {
                List<List<Tuple2<String, String>>> byRange = new ArrayList<>();
                while (byRange.size() < ranges) {
                    byRange.add(new ArrayList<>());
                }
                Lines.ofHalf(
                        inputs.path(TextFile.RECORDS),
                        half,
                        line -> byRange.get(line.charAt(0)).add(split(line)));
                return byRange;
            });
            return Digest.ofAll(TwoThreads.map(ranges, range -> {
                List<Tuple2<String, String>> records = halves.get(0).get(range);
                records.addAll(halves.get(1).get(range));
                records.sort((a, b) -> a._1().compareTo(b._1()));
                return Digest.of(records.iterator());
            }));
        };
    }
}
