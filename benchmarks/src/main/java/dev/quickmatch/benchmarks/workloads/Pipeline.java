package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import dev.quickmatch.benchmarks.input.TextFile;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** A nightly job: parse a file, drop repeats, join, aggregate, sort and save. It is timed from submission to exit. */
final class Pipeline implements Workload {
    private static final class Totals implements Serializable {
        private static final long serialVersionUID = 1L;

        long links;
        final Set<String> sites = new HashSet<>();

        Totals add(String site) {
            links++;
            sites.add(site);
            return this;
        }

        Totals merge(Totals other) {
            links += other.links;
            sites.addAll(other.sites);
            return this;
        }
    }

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.EDGES);
    }

    @Override
    public boolean includesStartAndExit() {
        return true;
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        return () -> Scratch.use(sc, inputs, folder -> {
            JavaPairRDD<String, String> links = sc.textFile(inputs.uri(TextFile.EDGES))
                    .map(line -> line.split(" ", -1))
                    .mapToPair(pages -> new Tuple2<>(
                            "https://example.com/page/" + pages[0], "https://example.com/page/" + pages[1]));
            JavaPairRDD<String, String> sites = links.keys()
                    .distinct()
                    .mapToPair(page -> new Tuple2<>(page, "site-" + Math.floorMod(page.hashCode(), 20)));
            links.join(sites)
                    .mapToPair(link -> link._2())
                    .aggregateByKey(new Totals(), Totals::add, Totals::merge)
                    .sortByKey()
                    .map(page -> page._1() + "," + page._2().links + ","
                            + page._2().sites.size())
                    .saveAsTextFile(folder);
            return sc.textFile(folder).map(line -> Seeded.mix(line.hashCode())).reduce(Long::sum);
        });
    }
}
