package dev.quickmatch.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SparkShellTest {
    @Test
    void addJarsAddsToTheJarsOfTheSettings() {
        Settings settings = settings(Map.of("ADD_JARS", "b.jar,c.jar"), "--conf", "spark.jars=a.jar");

        assertThat(settings.get(Keys.JARS)).containsExactly("a.jar", "b.jar", "c.jar");
    }

    @Test
    void aNameThatTheUserGaveIsKept() {
        assertThat(settings(Map.of()).get(Keys.APP_NAME)).isEqualTo("Spark shell");
        assertThat(settings(Map.of(), "--conf", "spark.app.name=mine").get(Keys.APP_NAME))
                .isEqualTo("mine");
    }

    @Test
    void whatOnlySparkSubmitCanDoIsRefused() {
        assertThatThrownBy(() -> settings(Map.of("MASTER", "yarn-cluster"))).hasMessageContaining("yarn-client");
        assertThatThrownBy(() -> settings(Map.of(), "--class", "Main")).hasMessageContaining("takes no --class");
        assertThatThrownBy(() -> settings(Map.of(), "script.jsh")).hasMessageContaining("Run a script with -i");
    }

    private static Settings settings(Map<String, String> environment, String... words) {
        Arguments completed = SparkShell.completed(Arguments.parse(List.of(words)), environment);
        return LaunchSettings.of(completed, environment).settings();
    }
}
