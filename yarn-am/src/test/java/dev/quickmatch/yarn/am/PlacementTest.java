package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class PlacementTest {
    @Test
    void sharesExecutorsInProportionToWaitingTasks() {
        assertThat(Placement.hosts(6, 1, Map.of("a", 30, "b", 20, "c", 10), Map.of()))
                .containsExactlyInAnyOrder("a", "a", "a", "b", "b", "c");
    }

    @Test
    void aHostWithAModestShareStillGetsOne() {
        assertThat(Placement.hosts(3, 1, Map.of("a", 7, "b", 3, "c", 2), Map.of()))
                .containsExactly("a", "b", "c");
    }

    @Test
    void aHostWithAStrayBlockDoesNot() {
        assertThat(Placement.hosts(3, 1, Map.of("a", 100, "b", 1), Map.of())).containsExactly("a", "a", "a");
    }

    @Test
    void countsTheExecutorsThatAHostHasAlready() {
        assertThat(Placement.hosts(1, 1, Map.of("a", 10, "b", 10), Map.of("a", 1)))
                .containsExactly("b");
    }

    @Test
    void asksAHostForNoMoreCoresThanItHasTasks() {
        assertThat(Placement.hosts(10, 4, Map.of("a", 5), Map.of())).containsExactly("a", "a");
    }
}
