package dev.quickmatch.benchmarks;

import dev.quickmatch.benchmarks.workloads.Answer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** One workload's measurements, made side by side. */
record Comparison(String workload, List<Measurement> measurements) {

    Optional<Measurement> of(Engine engine) {
        return measurements.stream().filter(each -> each.engine() == engine).findFirst();
    }

    /** Spark with the collector that served it better. */
    Optional<Measurement> spark() {
        return measurements.stream()
                .filter(each -> each.engine().isSpark())
                .min(Comparator.comparingDouble(Measurement::medianSeconds));
    }

    /** How many times as fast as Spark, if both ran. */
    Optional<Double> speedUp(Engine engine) {
        return spark().flatMap(spark -> of(engine).map(other -> spark.medianSeconds() / other.medianSeconds()));
    }

    Optional<Double> firstSpeedUp() {
        return spark().flatMap(spark -> of(Engine.QUICKMATCH).map(ours -> spark.firstSeconds() / ours.firstSeconds()));
    }

    /** One line for each run whose answer is not that of the very first. */
    List<String> disagreements() {
        List<String> lines = new ArrayList<>();
        for (Measurement measurement : measurements) {
            Measurement reference = measurements.get(0);
            Answer expected = reference.runs().get(0).answer();
            for (int run = 0; run < measurement.runs().size(); run++) {
                Answer answer = measurement.runs().get(run).answer();
                if (!answer.agreesWith(expected)) {
                    lines.add(workload + ": run " + (run + 1) + " on " + measurement.engine() + " gave " + answer
                            + ", but run 1 on " + reference.engine() + " gave " + expected + ".");
                }
            }
        }
        return lines;
    }
}
