package dev.quickmatch.benchmarks.workloads;

import dev.quickmatch.benchmarks.input.Inputs;
import dev.quickmatch.benchmarks.input.TextFile;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * One program, in two forms. Each does its set-up, such as filling a cache, and returns the work that is timed. That
 * work builds its RDDs anew on every call, so that no run can use the shuffle output of the one before.
 */
public interface Workload {
    static List<Workload> all() {
        return List.of(
                new Grep(),
                new Cached(),
                new WordCount(),
                new Sort(),
                new Reduce(),
                new Join(),
                new PageRank(),
                new Logistic(),
                new Jobs(),
                new Tasks());
    }

    static Optional<Workload> named(String name) {
        return all().stream().filter(workload -> workload.name().equals(name)).findFirst();
    }

    default String name() {
        return getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** The files that must be made first. */
    default List<TextFile> files() {
        return List.of();
    }

    Supplier<Answer> program(JavaSparkContext sc, Inputs inputs);

    Supplier<Answer> floor(Inputs inputs);
}
