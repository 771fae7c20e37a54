package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Exchange;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Generated;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Sorts addresses whose first 33 characters are the same, and reads them all in order. */
final class Urls implements Workload.WithFloor {
    private static final String SITE = "https://www.example.com/products/";
    private static final List<String> SECTIONS = List.of("books", "garden", "kitchen", "music", "toys");
    private static final int COUNT = 2_000_000;

    /** The value follows from the key, so the order of equal keys does not matter. */
    private static Tuple2<String, String> page(long bits) {
        String url = SITE + SECTIONS.get((int) Seeded.below(bits, SECTIONS.size())) + "/"
                + Long.toString(bits & 0xFFFFFFFFFFL, 36) + "?ref=" + (bits & 63);
        return new Tuple2<>(url, "title " + (bits & 0xFFFF));
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Sort.Digest.ofAll(Generated.pairs(sc, 30, inputs.scaled(COUNT), Urls::page)
                .sortByKey()
                .mapPartitions(sorted -> List.of(Sort.Digest.of(sorted)).iterator())
                .collect());
    }

    /** Splits by the section's first letter. */
    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        int ranges = 128;
        return () -> {
            var pages = new Exchange<>(
                    30,
                    inputs.scaled(COUNT),
                    Urls::page,
                    ranges,
                    page -> page._1().charAt(SITE.length()));
            return Sort.Digest.ofAll(TwoThreads.map(ranges, range -> {
                List<Tuple2<String, String>> records = pages.bucket(range);
                records.sort((a, b) -> a._1().compareTo(b._1()));
                return Sort.Digest.of(records.iterator());
            }));
        };
    }
}
