package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Executor processes come and go with the tasks, and none that goes is a failure. */
class DynamicAllocationIT extends OnExecutorProcesses {
    private void awaitExecutors(int count) throws Exception {
        Await.until(count + " executors are left", () -> sc.statusTracker().getExecutorInfos().length == count);
    }

    @Test
    void executorsFollowTheTasksAndStayForALocalCheckpointButNotForAShuffleThatIsOutOfReach(@TempDir Path folder)
            throws Exception {
        cluster(
                2,
                1,
                "spark.executor.maxNumFailures=1",
                "spark.dynamicAllocation.enabled=true",
                "spark.dynamicAllocation.initialExecutors=2",
                "spark.dynamicAllocation.schedulerBacklogTimeout=0",
                "spark.dynamicAllocation.executorIdleTimeout=1s",
                "spark.dynamicAllocation.cachedExecutorIdleTimeout=1s");
        JavaRDD<Integer> checkpoint = numbers(10, 1);
        checkpoint.rdd().localCheckpoint();
        checkpoint.count();
        awaitExecutors(1);

        Journal journal = Journal.in(folder);
        long count = numbers(2, 2)
                .map(n -> {
                    journal.note("together");
                    return journal.await("together", 2).size();
                })
                .repartition(2)
                .count();
        assertThat(count).isEqualTo(2);
        awaitExecutors(1);
        assertThat(checkpoint.collect()).isEqualTo(range(10));

        checkpoint.unpersist();
        awaitExecutors(0);
        for (Journal.Entry task : journal.entries("together")) {
            Await.until(
                    "its process has exited", () -> ProcessHandle.of(task.pid()).isEmpty());
        }
        assertThat(numbers(10, 1).count()).isEqualTo(10);
    }
}
