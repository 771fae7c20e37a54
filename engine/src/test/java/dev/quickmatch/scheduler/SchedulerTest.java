package dev.quickmatch.scheduler;

import static dev.quickmatch.scheduler.SimulatedCluster.WAIT_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.plan.Node;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.scheduler.SimulatedExecutor.Running;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private static final TaskOutcome THREW = new TaskOutcome.Threw(new Failure("boom", "", null));

    private final SimulatedCluster cluster = new SimulatedCluster();

    @Test
    void losingAnExecutorRecomputesOnlyItsMapOutputs() {
        cluster.executors("a", "b");
        int job = cluster.submit(cluster.shuffle(cluster.input("a", "b", "a", "b"), 3));
        IntStream.range(0, 4).forEach(i -> cluster.finish(cluster.running.get(0)));
        cluster.drainLaunched();

        cluster.lose("b");
        cluster.finishAll();

        assertThat(cluster.drainLaunched())
                .filteredOn(task -> task.startsWith("0."))
                .containsExactly("0.1@a", "0.3@a");
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void aLaterJobReusesTheShuffle() {
        Node shuffled = cluster.executors("a").shuffle(cluster.input(3), 1);
        cluster.submit(shuffled);
        cluster.finishAll();
        cluster.drainLaunched();

        cluster.submit(shuffled);
        cluster.finishAll();

        assertThat(cluster.drainLaunched()).hasSize(1);
    }

    @Test
    void aTaskWaitsForItsHostThenItsRackThenRunsAnywhere() {
        cluster.scheduler.learnRacks(Map.of("a", "/one", "near", "/one", "far", "/two"));
        cluster.executors("far", "near", "a");

        cluster.submit(cluster.input("a", "a", "a"));
        cluster.advance(WAIT_MILLIS - 1);
        assertThat(cluster.drainLaunched()).containsExactly("0.0@a");
        assertThat(cluster.wakeAtMillis).isEqualTo(WAIT_MILLIS);

        cluster.advance(1);
        assertThat(cluster.drainLaunched()).containsExactly("0.1@near");

        cluster.advance(WAIT_MILLIS);
        assertThat(cluster.drainLaunched()).containsExactly("0.2@far");
    }

    @Test
    void aTaskWaitsForTheExecutorThatCachesItsInputThenForItsHost() {
        cluster.add("holder", "host", 1);
        Node cached = cluster.input(2);
        cluster.scheduler.persist(cached.id(), Plans.CACHED);
        cluster.submit(cached);
        cluster.finishAll();
        cluster.add("elsewhere", "other-host", 1);
        cluster.add("neighbour", "host", 1);
        cluster.drainLaunched();

        cluster.submit(cached);
        assertThat(cluster.drainLaunched()).containsExactly("1.0@holder");

        cluster.advance(WAIT_MILLIS);
        assertThat(cluster.launched.get(0).task().cachedElsewhere()).hasSize(1);
        assertThat(cluster.drainLaunched()).containsExactly("1.1@neighbour");
    }

    @Test
    void aReplacementTakesOverTheCachedPartitionsThatASurvivorRecomputed() {
        cluster.executors("a", "b");
        Node cached = cluster.input(2);
        cluster.scheduler.persist(cached.id(), Plans.CACHED);
        cluster.submit(cached);
        cluster.finishAll();
        cluster.lose("b");
        cluster.submit(cached);
        cluster.finishAll();
        cluster.executors("c").drainLaunched();

        cluster.submit(cached);

        assertThat(cluster.drainLaunched()).containsExactlyInAnyOrder("2.0@a", "2.1@c");
        assertThat(cluster.on("c").task().cachedElsewhere()).singleElement().matches(remote -> remote.adopt());
    }

    @Test
    void nothingWaitsForAHostThatHasNoExecutor() {
        cluster.executors("a").submit(cluster.input("elsewhere"));

        assertThat(cluster.drainLaunched()).containsExactly("0.0@a");
    }

    @Test
    void theFirstExecutorDoesNotTakeTheTasksOfThoseStillStarting() {
        cluster.scheduler.expectExecutors(3, 30_000);
        cluster.submit(cluster.input("a", "b", "c"));

        cluster.executors("a").finishAll();
        cluster.advance(29_000);
        cluster.executors("b").finishAll();
        assertThat(cluster.drainLaunched()).containsExactly("0.0@a", "0.1@b");

        cluster.advance(1000);
        assertThat(cluster.drainLaunched()).singleElement().asString().startsWith("0.2@");
    }

    @Test
    void theFourthFailureOfATaskFailsItsJobAndKillsTheOthers() {
        cluster.add("a", "a", 2);
        int job = cluster.submit(cluster.input(2));
        Running bystander = cluster.running.get(0);

        IntStream.range(0, 3).forEach(i -> cluster.end(cluster.running.get(1), THREW));
        assertThat(cluster.outcomes).isEmpty();
        assertThat(cluster.scheduler.mayCommit(bystander.task().id())).isTrue();
        cluster.end(cluster.running.get(1), THREW);

        assertThat(((Command.JobFailed) cluster.outcomes.get(job)).message()).contains("task 1 failed 4 times", "boom");
        assertThat(cluster.killed()).containsExactly(bystander.task().id());
        assertThat(cluster.scheduler.mayCommit(bystander.task().id())).isFalse();
    }

    @Test
    void aStageThatCanNeverFetchItsInputFailsItsJob() {
        int job = cluster.executors("a").submit(cluster.shuffle(cluster.input(1), 1));

        for (int round = 0; round < 4; round++) {
            cluster.finish(cluster.running.get(0));
            Running reducer = cluster.running.get(0);
            cluster.end(
                    reducer,
                    new TaskOutcome.MissedShuffleInput(
                            reducer.stage().shuffles().get(0).shuffle(), "a", "bad disk"));
        }

        assertThat(((Command.JobFailed) cluster.outcomes.get(job)).message()).contains("4 times in a row", "bad disk");
    }

    @Test
    void aCachedRddHidesItsLostShuffleUntilItIsEvicted() {
        cluster.executors("a", "b");
        Node cached = cluster.shuffle(cluster.input("a", "b"), 1);
        cluster.scheduler.persist(cached.id(), Plans.CACHED);
        cluster.submit(cached);
        cluster.finishAll();
        String holder = cluster.launched.get(2).executor();
        cluster.lose(holder.equals("a") ? "b" : "a");
        cluster.drainLaunched();

        int job = cluster.submit(cached);
        assertThat(cluster.drainLaunched()).containsExactly("3.0@" + holder);
        cluster.evictAll(holder);
        cluster.finishAll();

        assertThat(cluster.drainLaunched()).hasSize(2);
        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }

    @Test
    void oneOutageCostsAStageOneAttemptHoweverManyReducersSeeIt() {
        String[] executors = {"a", "b", "c", "d", "e"};
        int job = cluster.executors(executors).submit(cluster.shuffle(cluster.input(executors), 5));
        List.copyOf(cluster.running).forEach(cluster::finish);

        for (Running reducer : List.copyOf(cluster.running)) {
            cluster.end(
                    reducer,
                    new TaskOutcome.MissedShuffleInput(
                            reducer.stage().shuffles().get(0).shuffle(), reducer.executor(), "outage"));
        }
        for (cluster.finishAll(); cluster.outcomes.isEmpty(); cluster.finishAll()) {
            cluster.advance(WAIT_MILLIS);
        }

        assertThat(cluster.outcomes.get(job)).isInstanceOf(Command.JobSucceeded.class);
    }
}
