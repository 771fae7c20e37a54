package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.floor.Lines;
import dev.quickmatch.benchmarks.floor.TwoThreads;
import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Counts the errors in a log. */
final class Grep implements Workload.WithFloor {
    static boolean isError(String line) {
        return line.contains("ERROR");
    }

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.LOG);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {
        String log = inputs.uri(TextFile.LOG);
        return () -> Answer.of(sc.textFile(log).filter(Grep::isError).count());
    }

    @Override
    public Supplier<Answer> floor(Inputs inputs) {
        return () -> Answer.of(TwoThreads.sum(2, half -> {
            long[] errors = {0};
            Lines.ofHalf(inputs.path(TextFile.LOG), half, line -> errors[0] += isError(line) ? 1 : 0);
            return errors[0];
        }));
    }
}
