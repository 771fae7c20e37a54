package dev.quickmatch.benchmarks.workloads;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import dev.quickmatch.benchmarks.floor.Buckets;
import dev.quickmatch.benchmarks.floor.Lines;
import dev.quickmatch.benchmarks.floor.LongTable;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import dev.quickmatch.benchmarks.input.TextFile;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Ranks pages by their links. Reading, grouping and caching the links is part of each run. */
final class PageRank implements Workload.WithFloor {
    private static final int ROUNDS = 10;

    /** The pages exactly, and their ranks as a sum in which each page has a weight of its own. */
    private static final class Digest implements Serializable {
        private static final long serialVersionUID = 1L;

        private long pages;
        private double ranks;

        void add(long page, double rank) {
            pages += Seeded.mix(page);
            ranks += rank * Seeded.fraction(Seeded.mix(page));
        }

        static Answer ofAll(List<Digest> parts) {
            return Answer.of(
                    parts.stream().mapToLong(part -> part.pages).sum(),
                    parts.stream().mapToDouble(part -> part.ranks).sum());
        }
    }

    private static Tuple2<Long, Long> link(String line) {
        int space = line.indexOf(' ');
        return new Tuple2<>(Long.parseLong(line.substring(0, space)), Long.parseLong(line.substring(space + 1)));
    }

    private static Iterator<Tuple2<Long, Double>> shares(Iterable<Long> targets, double rank) {
        int count = 0;
        for (Iterator<Long> each = targets.iterator(); each.hasNext(); each.next()) {
            count++;
        }
        List<Tuple2<Long, Double>> shares = new ArrayList<>();
        for (Long target : targets) {
            shares.add(new Tuple2<>(target, rank / count));
        }
        return shares.iterator();
    }

    private static double damped(double received) {
        return 0.15 + 0.85 * received;
    }

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.EDGES);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        String edges = inputs.uri(TextFile.EDGES);
        return () -> {
            JavaPairRDD<Long, Iterable<Long>> links = sc.textFile(edges)
                    .mapToPair(PageRank::link)
                    .distinct()
                    .groupByKey()
                    .cache();
            JavaPairRDD<Long, Double> ranks = links.mapValues(targets -> 1.0);
            for (int round = 0; round < ROUNDS; round++) {
                ranks = links.join(ranks)
                        .values()
                        .flatMapToPair(page -> shares(page._1(), page._2()))
                        .reduceByKey(Double::sum)
                        .mapValues(PageRank::damped);
            }
            List<Digest> digests = ranks.mapPartitions(pages -> {
                        Digest digest = new Digest();
                        pages.forEachRemaining(page -> digest.add(page._1(), page._2()));
                        return List.of(digest).iterator();
                    })
                    .collect();
            links.unpersist();
            return Digest.ofAll(digests);
        };
    }

    /** Ranks travel through the unboxed tables as their bits. */
    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            List<Map<Long, List<Long>>> links = readLinks(inputs.path(TextFile.EDGES));
            List<LongTable> ranks = TwoThreads.map(Buckets.COUNT, bucket -> {
                LongTable table = new LongTable();
                links.get(bucket).keySet().forEach(page -> table.put(page, doubleToRawLongBits(1.0)));
                return table;
            });
            for (int round = 0; round < ROUNDS; round++) {
                ranks = nextRanks(links, ranks);
            }
            Digest digest = new Digest();
            ranks.forEach(table -> table.forEach((page, rank) -> digest.add(page, longBitsToDouble(rank))));
            return Digest.ofAll(List.of(digest));
        };
    }

    private static List<Map<Long, List<Long>>> readLinks(Path edges) {
        List<Buckets> shuffle = TwoThreads.map(2, half -> {
            Buckets buckets = new Buckets(0);
            Lines.ofHalf(edges, half, line -> {
                Tuple2<Long, Long> link = link(line);
                buckets.add(link._1(), link._2());
            });
            return buckets;
        });
        return TwoThreads.map(Buckets.COUNT, bucket -> {
            Map<Long, List<Long>> links = new HashMap<>();
            Buckets.forEach(shuffle, bucket, (page, target) -> {
                List<Long> targets = links.computeIfAbsent(page, absent -> new ArrayList<>());
                if (!targets.contains(target)) {
                    targets.add(target);
                }
            });
            return links;
        });
    }

    private static List<LongTable> nextRanks(List<Map<Long, List<Long>>> links, List<LongTable> ranks) {
        long unranked = doubleToRawLongBits(-1);
        List<Buckets> shuffle = TwoThreads.map(2, half -> {
            Buckets buckets = new Buckets(0);
            for (int bucket = half; bucket < Buckets.COUNT; bucket += 2) {
                LongTable table = ranks.get(bucket);
                links.get(bucket).forEach((page, targets) -> {
                    long rank = table.get(page, unranked);
                    if (rank != unranked) {
                        shares(targets, longBitsToDouble(rank))
                                .forEachRemaining(share -> buckets.add(share._1(), doubleToRawLongBits(share._2())));
                    }
                });
            }
            return buckets;
        });
        return TwoThreads.map(Buckets.COUNT, bucket -> {
            LongTable received = new LongTable();
            Buckets.forEach(shuffle, bucket, (page, share) -> received.merge(page, share, PageRank::sumOfBits));
            LongTable next = new LongTable();
            received.forEach((page, sum) -> next.put(page, doubleToRawLongBits(damped(longBitsToDouble(sum)))));
            return next;
        });
    }

    private static long sumOfBits(long a, long b) {
        return doubleToRawLongBits(longBitsToDouble(a) + longBitsToDouble(b));
    }
}
