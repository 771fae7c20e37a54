package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Lines;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Counts each word of a log. */
final class WordCount implements Workload.WithFloor {
    private static Iterator<String> words(String line) {
        return Arrays.asList(line.split(" ")).iterator();
    }

    private static long checksum(String word, int count) {
        return Seeded.mix(word.hashCode(), count);
    }

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.LOG);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        String log = inputs.uri(TextFile.LOG);
        return () -> Answer.of(sc.textFile(log)
                .flatMap(WordCount::words)
                .mapToPair(word -> new Tuple2<>(word, 1))
                .reduceByKey(Integer::sum)
                .map(count -> checksum(count._1(), count._2()))
                .reduce(Long::sum));
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> {
            List<Map<String, int[]>> halves = TwoThreads.map(2, half -> {
                Map<String, int[]> counts = new HashMap<>();
                Lines.ofHalf(inputs.path(TextFile.LOG), half, line -> {
                    for (Iterator<String> words = words(line); words.hasNext(); ) {
                        add(counts, words.next(), 1);
                    }
                });
                return counts;
            });
            halves.get(1).forEach((word, count) -> add(halves.get(0), word, count[0]));
            return Answer.of(halves.get(0).entrySet().stream()
                    .mapToLong(count -> checksum(count.getKey(), count.getValue()[0]))
                    .sum());
        };
    }

    private static void add(Map<String, int[]> counts, String word, int count) {
        counts.computeIfAbsent(word, absent -> new int[1])[0] += count;
    }
}
