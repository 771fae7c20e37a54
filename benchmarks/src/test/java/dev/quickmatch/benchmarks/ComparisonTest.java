package dev.quickmatch.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.benchmarks.workloads.Answer;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ComparisonTest {
    private static final Answer RIGHT = Answer.of(7, 1.5);

    @Test
    void theRatioIsOfMediansAndAgainstSparksFasterCollector() {
        Comparison grep = comparison(
                measured(Engine.SPARK_G1, 7, 9, 8),
                measured(Engine.SPARK_PARALLEL, 20, 6, 5),
                measured(Engine.QUICKMATCH, 4, 1, 3));
        Comparison other = comparison(measured(Engine.SPARK_G1, 8), measured(Engine.QUICKMATCH, 1));

        assertThat(Report.tables(List.of(grep, other), true))
                .contains("| grep | 6 (20) | parallel | 3 (4) | 2 | 5 | 64 | 64 |")
                .contains("| Geometric mean |  |  |  | 4 | 6.32 |");
    }

    @Test
    void thereIsNoMeanIfAWorkloadLacksAnEngine() {
        Comparison whole = comparison(measured(Engine.SPARK_G1, 8), measured(Engine.QUICKMATCH, 1));

        assertThat(Report.tables(List.of(whole, comparison(measured(Engine.SPARK_G1, 8))), true))
                .doesNotContain("mean");
    }

    @Test
    void aWrongAnswerInAnyRunIsReported() {
        Measurement wrongLater =
                new Measurement(Engine.QUICKMATCH, List.of(new Run(1, 64, RIGHT), new Run(1, 64, Answer.of(8, 1.5))));

        assertThat(comparison(measured(Engine.SPARK_G1, 1), wrongLater).disagreements())
                .containsExactly("grep: run 2 on quickmatch gave 8 1.5, but run 1 on spark-g1 gave 7 1.5.");
    }

    @Test
    void floatingPointMayDifferOnlyByRounding() {
        assertThat(Answer.of(7, 1.5 + 1e-13).agreesWith(RIGHT)).isTrue();
        assertThat(Answer.of(7, 1.5 + 1e-7).agreesWith(RIGHT)).isFalse();
        assertThat(Answer.of(7, Double.POSITIVE_INFINITY).agreesWith(RIGHT)).isFalse();
        assertThat(Answer.of(7, Double.NaN).agreesWith(Answer.of(7, Double.NaN)))
                .isFalse();
        assertThat(Answer.of(7).agreesWith(RIGHT)).isFalse();
    }

    @Test
    void aRunSurvivesItsTextForm() {
        Run run = new Run(123, 64, Answer.of(Long.MIN_VALUE, 0.1 + 0.2, -1e-300));

        assertThat(Run.parse(run.toLine())).isEqualTo(run);
    }

    private static Comparison comparison(Measurement... measurements) {
        return new Comparison("grep", List.of(measurements));
    }

    private static Measurement measured(Engine engine, long... seconds) {
        return new Measurement(
                engine,
                Arrays.stream(seconds)
                        .mapToObj(each -> new Run(each * 1_000_000_000L, 64, RIGHT))
                        .toList());
    }
}
