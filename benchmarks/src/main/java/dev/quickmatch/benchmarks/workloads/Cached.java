package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Lines;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Counts the errors in a log that is already in memory. */
final class Cached implements Workload.WithFloor {
    @Override
    public List<TextFile> files() {
        return List.of(TextFile.LOG);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        JavaRDD<String> lines = sc.textFile(inputs.uri(TextFile.LOG)).cache();
        lines.count();
        return () -> Answer.of(lines.filter(Grep::isError).count());
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        List<List<String>> halves = TwoThreads.map(2, half -> {
            List<String> lines = new ArrayList<>();
            Lines.ofHalf(inputs.path(TextFile.LOG), half, lines::add);
            return lines;
        });
        return () -> Answer.of(TwoThreads.sum(2, half -> {
            long errors = 0;
            for (String line : halves.get(half)) {
                errors += Grep.isError(line) ? 1 : 0;
            }
            return errors;
        }));
    }
}
