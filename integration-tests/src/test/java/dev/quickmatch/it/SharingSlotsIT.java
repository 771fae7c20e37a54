package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who gets an executor's cores. */
class SharingSlotsIT extends OnExecutorProcesses {
    private void twoSlots(String mode) throws Exception {
        cluster(1, 5, "spark.task.cpus=2", "spark.scheduler.mode=" + mode);
    }

    @Test
    void fiveCoresRunTwoTasksOfTwoCpus(@TempDir Path folder) throws Exception {
        twoSlots("FIFO");
        Journal journal = Journal.in(folder);
        Future<List<Integer>> job = numbers(5, 5)
                .map(n -> {
                    journal.pause("started");
                    return TaskContext.get().cpus();
                })
                .collectAsync();

        journal.await("started", 2);

        assertThat(sc.statusTracker().getExecutorInfos()[0].numRunningTasks()).isEqualTo(2);
        journal.resume();
        assertThat(job.get()).containsExactly(2, 2, 2, 2, 2);
    }

    @Test
    void underFifoAFreeSlotGoesToTheEarlierJob(@TempDir Path folder) throws Exception {
        twoSlots("FIFO");

        assertThat(nextInAFreedSlot(Journal.in(folder))).isEqualTo("earlier");
    }

    @Test
    void underFairAFreeSlotGoesToThePoolThatHasNone(@TempDir Path folder) throws Exception {
        twoSlots("FAIR");

        assertThat(nextInAFreedSlot(Journal.in(folder))).isEqualTo("later");
    }

    /** One job has both slots and more tasks, and another waits. Then one task ends. */
    private String nextInAFreedSlot(Journal journal) throws Exception {
        Future<?> earlier = start(journal, "earlier");
        journal.await("started", 2);
        Future<?> later = start(journal, "later");
        // The driver answers in order, so it then knows of the second job.
        sc.statusTracker().getExecutorInfos();

        journal.note("end the first");
        journal.await("started", 3);
        String next = journal.entries("later").isEmpty() ? "earlier" : "later";

        journal.resume();
        earlier.get();
        later.get();
        return next;
    }

    private Future<?> start(Journal journal, String pool) {
        sc.setLocalProperty("spark.scheduler.pool", pool);
        return numbers(4, 4).foreachAsync(n -> {
            journal.note(pool);
            journal.note("started");
            journal.await(n == 0 && pool.equals("earlier") ? "end the first" : "resume");
        });
    }
}
