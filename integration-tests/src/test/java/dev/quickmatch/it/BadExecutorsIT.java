package dev.quickmatch.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.it.Journal.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Executors that live, but are faulty, slow or frozen. */
class BadExecutorsIT extends OnExecutorProcesses {
    @Test
    void anExecutorOnWhichEveryTaskThrowsIsAvoided(@TempDir Path folder) throws Exception {
        cluster(2, 1);
        Journal journal = Journal.in(folder);
        long faulty = numbers(1, 1).map(n -> pid()).first();
        JavaRDD<Integer> job = numbers(40, 40).map(n -> {
            if (pid() == faulty) {
                journal.note("threw");
                throw new IOException("a faulty machine");
            }
            return n;
        });

        assertThat(job.collect()).isEqualTo(range(40));
        List<Entry> whileItWasTrusted = journal.entries("threw");
        assertThat(job.collect()).isEqualTo(range(40));

        assertThat(journal.entries("threw")).isNotEmpty().isEqualTo(whileItWasTrusted);
    }

    @Test
    void aFrozenExecutorIsFoundByItsSilenceAndEnded(@TempDir Path folder) throws Exception {
        cluster(2, 1, "spark.network.timeout=3s");
        Journal journal = Journal.in(folder);
        Future<List<Integer>> job = numbers(4, 4)
                .map(n -> {
                    journal.pause("started");
                    return n;
                })
                .collectAsync();
        ProcessHandle victim = executor(journal.await("started").pid());

        try {
            Signals.freeze(victim);
            journal.resume();

            assertThat(job.get()).isEqualTo(range(4));
            Await.until("the frozen executor is ended", () -> Signals.hasExited(victim));
        } finally {
            victim.destroyForcibly();
        }
    }

    @Test
    void aStragglerGetsACopyAndOneAttemptAloneCommits(@TempDir Path folder) throws Exception {
        cluster(2, 1, "spark.speculation=true", "spark.speculation.quantile=0.8", "spark.speculation.multiplier=1.5");
        Journal journal = Journal.in(folder);
        LongAccumulator count = sc.sc().longAccumulator();
        Path output = folder.resolve("output");

        numbers(60, 6)
                .map(n -> {
                    count.add(1);
                    // Both attempts come to their last record, and then race to commit.
                    if (n == 59) {
                        journal.note("last record");
                        journal.await("last record", 2);
                    }
                    return n + " of attempt " + TaskContext.get().attemptNumber();
                })
                .saveAsTextFile(output.toString());

        assertThat(journal.entries("last record"))
                .extracting(Entry::pid)
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(SavedFolder.names(output)).isEqualTo(SavedFolder.whole(6));
        assertThat(Files.readAllLines(output.resolve("part-00005"))).isIn(lastPart(0), lastPart(1));
        assertThat(count.value()).isEqualTo(60);
    }

    private static List<String> lastPart(int attempt) {
        return range(10).stream().map(n -> (50 + n) + " of attempt " + attempt).toList();
    }
}
