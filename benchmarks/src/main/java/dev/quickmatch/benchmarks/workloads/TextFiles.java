package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.Seeded;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/** Rewrites a text file as another, and reads that back. */
final class TextFiles implements Workload {

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.RECORDS);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        return () -> Scratch.use(sc, inputs, folder -> {
            sc.textFile(inputs.uri(TextFile.RECORDS))
                    .map(line -> line.substring(0, 10) + "," + line.substring(50))
                    .saveAsTextFile(folder);
            return sc.textFile(folder)
                    .map(line -> Seeded.mix(line.charAt(0), line.length()))
                    .reduce(Long::sum);
        });
    }
}
