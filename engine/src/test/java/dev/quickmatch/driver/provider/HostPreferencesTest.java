package dev.quickmatch.driver.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class HostPreferencesTest {
    @Test
    void sharesExecutorsInProportionToWaitingTasks() {
        assertThat(HostPreferences.hosts(6, 1, Map.of("a", 30, "b", 20, "c", 10), Map.of()))
                .containsExactlyInAnyOrder("a", "a", "a", "b", "b", "c");
    }

    @Test
    void aHostWithAModestShareStillGetsOne() {
        assertThat(HostPreferences.hosts(3, 1, Map.of("a", 7, "b", 3, "c", 2), Map.of()))
                .containsExactly("a", "b", "c");
    }

    @Test
    void aHostWithAStrayBlockDoesNot() {
        assertThat(HostPreferences.hosts(3, 1, Map.of("a", 100, "b", 1), Map.of()))
                .containsExactly("a", "a", "a");
    }

    @Test
    void countsTheExecutorsThatAHostHasAlready() {
        assertThat(HostPreferences.hosts(1, 1, Map.of("a", 10, "b", 10), Map.of("a", 1)))
                .containsExactly("b");
    }

    @Test
    void asksAHostForNoMoreCoresThanItHasTasks() {
        assertThat(HostPreferences.hosts(10, 4, Map.of("a", 5), Map.of())).containsExactly("a", "a");
    }
}
