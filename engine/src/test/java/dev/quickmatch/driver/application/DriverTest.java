package dev.quickmatch.driver.application;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.operations.Actions;
import dev.quickmatch.driver.operations.Counting;
import dev.quickmatch.driver.operations.Joins;
import dev.quickmatch.driver.operations.OptionalType;
import dev.quickmatch.driver.operations.RddHandle;
import dev.quickmatch.driver.operations.Reads;
import dev.quickmatch.driver.operations.Sources;
import dev.quickmatch.plan.Op;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Tuple2;

/** The engine by itself, as a new language's API would use it. No API is on this class path. */
class DriverTest {
    private Driver driver;

    private enum Lists implements OptionalType {
        INSTANCE;

        @Override
        public Object absent() {
            return List.of();
        }

        @Override
        public Object present(Object value) {
            return List.of(value);
        }
    }

    private RddHandle words(String master, String... words) {
        driver = Driver.start(
                new Settings(Map.of("spark.master", master, "spark.app.name", "engine", "spark.ui.enabled", "false")),
                Set.of());
        return Sources.parallelize(driver.rdds(), List.of(words), 2);
    }

    @AfterEach
    void stop() {
        driver.stop(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"local[2]", "local-cluster[1,2,512]"})
    void itShufflesAndCounts(String master) {
        assertThat(Counting.<String>byValue(words(master, "a", "b", "a"))).isEqualTo(Map.of("a", 2L, "b", 1L));
    }

    @Test
    void anOuterJoinUsesTheOptionalTypeThatItIsGiven() {
        RddHandle left = words("local[2]", "a", "b").then(new Op.MapRecords(word -> new Tuple2<>(word, 1)), false);
        RddHandle right = Sources.parallelize(driver.rdds(), List.of(new Tuple2<>("b", 2), new Tuple2<>("c", 3)), 1);

        RddHandle joined = Joins.outer(left, right, left.defaultPartitioner(right), Joins.Outer.FULL, Lists.INSTANCE);

        assertThat(Actions.<String, Object>collectAsMap(joined))
                .isEqualTo(Map.of(
                        "a", new Tuple2<>(List.of(1), List.of()),
                        "b", new Tuple2<>(List.of(1), List.of(2)),
                        "c", new Tuple2<>(List.of(), List.of(3))));
    }

    @ParameterizedTest
    @CsvSource({
        "s3a://bucket/logs,The file system org.apache.hadoop.fs.s3a.S3AFileSystem is not on",
        "hfds://names/logs,No file system for hfds:// is on"
    })
    void aMissingFileSystemIsReportedInTwoLines(String path, String cause) {
        words("local");

        Throwable failure = catchThrowable(() -> Actions.count(Reads.text(driver.rdds(), path, 1)));

        assertThat(FailureReport.of(failure)).hasLineCount(2).startsWith(cause).contains("SPARK_DIST_CLASSPATH");
    }

    @Test
    void aFailedJobThrowsAnExceptionOfTheJdksWithTheTasksOwnAsItsCause() {
        RddHandle numbers =
                words("local[2]", "1", "one").then(new Op.MapRecords(word -> Integer.parseInt((String) word)), false);

        assertThatThrownBy(() -> Actions.count(numbers))
                .isInstanceOf(IllegalStateException.class)
                .hasCauseInstanceOf(NumberFormatException.class)
                .satisfies(failure ->
                        assertThat(failure.getStackTrace()[0].getMethodName()).isEqualTo("await"));
    }
}
