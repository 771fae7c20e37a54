package dev.quickmatch.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.standalone.FromMaster.State;
import dev.quickmatch.standalone.SimulatedCluster.Application;
import dev.quickmatch.standalone.SimulatedCluster.Worker;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Choose other histories with {@code -Dhistories=COUNT} and {@code -DfirstHistory=SEED}. */
class RandomHistoriesTest {
    private static final int FIRST = Integer.getInteger("firstHistory", 0);
    private static final int HISTORIES = Integer.getInteger("histories", 500);
    private static final int TROUBLED_MILLIS = 30_000;

    @Test
    void noWorkerIsOverbookedAndAllComeToAgree() {
        for (int seed = FIRST; seed < FIRST + HISTORIES; seed++) {
            try {
                new RandomHistory(seed).run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("In history " + seed + ": " + e, e);
            }
        }
    }

    private static final class RandomHistory {
        private final Random random;
        private final SimulatedCluster cluster;
        private final List<String> drivers = new ArrayList<>();

        RandomHistory(long seed) {
            random = new Random(new SplittableRandom(seed).nextLong());
            cluster = new SimulatedCluster(random, Map.of());
        }

        void run() {
            addWorker();
            for (int i = 5 + random.nextInt(40); i > 0; i--) {
                cluster.after(random.nextInt(TROUBLED_MILLIS), this::event);
            }
            cluster.run(TROUBLED_MILLIS + 3 * ClusterState.REJOIN_MILLIS);

            Set<String> live = new HashSet<>(drivers);
            for (Application application : cluster.applications) {
                live.add(application.program.id());
                check(application);
            }
            for (String driver : drivers) {
                assertThat(cluster.processesOf(driver))
                        .hasSize(cluster.master.status(driver).state() == State.RUNNING ? 1 : 0);
            }
            assertThat(cluster.master.workers).hasSameSizeAs(cluster.workers);
            for (Worker worker : cluster.workers) {
                assertThat(cluster.master.workers.get(worker.link).children.keySet())
                        .isEqualTo(worker.running.keySet());
                assertThat(worker.running.keySet()).as("what runs").allMatch(child -> live.contains(child.program()));
            }
        }

        private void check(Application application) {
            Program.Size size = application.program.size();
            List<Child> running = cluster.processesOf(application.program.id());
            assertThat(application.unexplained)
                    .as("losses that a job waits to hear about")
                    .isEmpty();
            assertThat(running)
                    .extracting(Child::number)
                    .containsExactlyInAnyOrderElementsOf(application.executors.keySet());
            int coresLeft = (size.maxCores() == 0 ? Integer.MAX_VALUE : size.maxCores())
                    - running.stream().mapToInt(Child::cores).sum();
            assertThat(coresLeft).isNotNegative();
            assertThat(running).hasSizeLessThanOrEqualTo(size.maxProcesses());
            if (running.size() < Math.min(application.demand.executors(), size.maxProcesses())
                    && coresLeft >= size.cores()) {
                assertThat(cluster.master.workers.values())
                        .as("room that a waiting application could use")
                        .noneMatch(worker -> worker.freeCores() >= size.cores()
                                && worker.freeMemoryMib() >= size.memoryMib()
                                && !(size.grows()
                                        && worker.children.keySet().stream()
                                                .anyMatch(
                                                        child -> child.program().equals(application.program.id()))));
            }
        }

        private void event() {
            switch (random.nextInt(12)) {
                case 0, 1 -> addWorker();
                case 2, 3 ->
                    cluster
                    .new Application(
                            new Program.Size(
                                    1 + random.nextInt(2),
                                    512L << random.nextInt(3),
                                    random.nextBoolean(),
                                    2 * random.nextInt(4),
                                    random.nextBoolean() ? 2 : Integer.MAX_VALUE),
                            new Demand(random.nextInt(9), Map.of("host" + random.nextInt(3), 5)));
                case 4 -> any(cluster.applications, application -> application.want(random.nextInt(9)));
                case 5 -> any(cluster.applications, application -> application.end(random.nextBoolean()));
                case 6 -> any(cluster.applications, Application::cut);
                case 7 -> any(cluster.workers, random.nextBoolean() ? Worker::cut : Worker::crash);
                case 8 ->
                    any(
                            cluster.workers,
                            worker -> any(
                                    List.copyOf(worker.running.keySet()),
                                    child -> worker.exit(child, random.nextInt(2))));
                case 9 -> cluster.restartMaster(random.nextInt(5000));
                default -> command();
            }
        }

        private void command() {
            if (cluster.master != null && random.nextInt(3) > 0) {
                drivers.add(cluster.submitDriver(random.nextBoolean()));
            } else if (cluster.master != null) {
                any(drivers, driver -> cluster.master.receive(0, new ToMaster.Kill(driver)));
            }
        }

        private void addWorker() {
            var unused =
                    cluster.new Worker("host" + random.nextInt(3), 1 + random.nextInt(6), 1024L << random.nextInt(3));
        }

        private <T> void any(List<T> choices, Consumer<T> action) {
            if (!choices.isEmpty()) {
                action.accept(choices.get(random.nextInt(choices.size())));
            }
        }
    }
}
