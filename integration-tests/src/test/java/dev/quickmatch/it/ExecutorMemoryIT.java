package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;

class ExecutorMemoryIT extends OnExecutorProcesses {
    @Test
    void inputThatNoExecutorHasRoomForFailsItsJobWithTheRemedy() throws Exception {
        cluster(1, 1, "spark.task.maxFailures=1", "spark.executor.maxNumFailures=1");

        assertThatThrownBy(sc.parallelize(List.of(new byte[100 << 20]), 1)::count)
                .isInstanceOf(SparkException.class)
                .hasMessageContainingAll("no memory to receive", "--executor-memory");
        assertThat(numbers(10, 2).count()).isEqualTo(10);
    }
}
