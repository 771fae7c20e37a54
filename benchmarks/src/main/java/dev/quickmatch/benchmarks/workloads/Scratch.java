package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.UUID;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaSparkContext;

/** The folder that a workload writes to. */
final class Scratch {
    private Scratch() {}

    /** Hands the work a path at which nothing is, and removes what it leaves there. */
    static Answer use(JavaSparkContext sc, Inputs inputs, ToLongFunction<String> work) {
        org.apache.hadoop.fs.Path folder = new org.apache.hadoop.fs.Path(
                inputs.scratch(), UUID.randomUUID().toString());
        try (Closeable removal =
                () -> folder.getFileSystem(sc.hadoopConfiguration()).delete(folder, true)) {
            return Answer.of(work.applyAsLong(folder.toString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
