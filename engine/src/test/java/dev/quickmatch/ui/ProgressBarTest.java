package dev.quickmatch.ui;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.history.History;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProgressBarTest {
    private final History history = new History(
            new Event.ApplicationStarted(0, "id", "name", "user", "1", "17", Map.of()), new History.Limits(9, 9, 9));

    private void submit(String callSite) {
        history.apply(new Event.JobStarted(
                1_000,
                0,
                callSite,
                null,
                null,
                null,
                List.of(new Event.StageShape(3, callSite, 40, 40, List.of(), List.of(), 0))));
    }

    @Test
    void itShowsTheStageItsTasksTheirRateAndTheTimeLeft() {
        submit("count at Report.java:41");
        history.apply(new Event.StageStarted(1_000, 3, "", 40));
        for (int task = 0; task < 10; task++) {
            history.apply(new Event.TaskStarted(1_000, task, 3, task, 0, "1", 0));
            history.apply(new Event.TaskEnded(1_400, task, Event.Ending.SUCCESS, null, TaskMetrics.NONE));
        }

        assertThat(ProgressBar.line(history, 1_499)).isEmpty();
        assertThat(ProgressBar.line(history, 5_000))
                .contains("Stage 3 [===         ] 10/40, 2.5/s, 12 s left  count at Report.java:41");
        history.apply(new Event.JobEnded(6_000, 0, null));
        assertThat(ProgressBar.line(history, 7_000)).isEmpty();
    }

    @Test
    void aCallSiteStaysTextOnOneLine() {
        submit("\033[2J\n" + "x".repeat(200));

        assertThat(ProgressBar.line(history, 2_000).orElseThrow())
                .startsWith("Job 0 waits for an executor: ?[2J?x")
                .hasSize(120);
    }
}
