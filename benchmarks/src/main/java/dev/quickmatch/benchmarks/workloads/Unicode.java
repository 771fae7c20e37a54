package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Counts the words of a text that is not ASCII, and sorts them. */
final class Unicode implements Workload {

    @Override
    public List<TextFile> files() {
        return List.of(TextFile.WORLD);
    }

    @Override
    public Supplier<Answer> program(JavaSparkContext sc, Inputs inputs) {

        return () -> Sort.Digest.ofAll(sc.textFile(inputs.uri(TextFile.WORLD))
                .flatMap(line -> Arrays.asList(line.split(" ")).iterator())
                .mapToPair(word -> new Tuple2<>(word, 1L))
                .reduceByKey(Long::sum)
                .sortByKey()
                .mapValues(Object::toString)
                .mapPartitions(sorted -> List.of(Sort.Digest.of(sorted)).iterator())
                .collect());
    }
}
