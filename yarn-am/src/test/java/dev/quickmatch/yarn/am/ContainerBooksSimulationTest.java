package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.driver.ExecutorProvider.Demand;
import dev.quickmatch.yarn.am.ContainerBooks.Command;
import dev.quickmatch.yarn.am.ContainerBooks.Grant;
import dev.quickmatch.yarn.am.ContainerBooks.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;

/** Runs the books through random histories with a cluster that grants what it likes, and checks them at each step. */
class ContainerBooksSimulationTest {
    private static final List<String> HOSTS = List.of("a", "b", "c", "d");

    @Property(tries = 500, seed = "20260101")
    void theBooksAgreeWithTheClusterAfterEveryEvent(@ForAll long seed) {
        History history = new History(new Random(seed));
        for (int step = 0; step < 100; step++) {
            history.step();
        }
        history.close();

        assertThat(history.held).as("containers that were never given back").isEmpty();
        assertThat(history.requests).isEmpty();
    }

    private static final class History {
        final Random random;
        final int maxFailures;
        final ContainerBooks books;
        final List<Request> requests = new ArrayList<>();
        final List<ContainerId> everGranted = new ArrayList<>();
        final Set<ContainerId> held = new HashSet<>();
        final Map<ContainerId, String> launched = new HashMap<>();
        final Set<ContainerId> stopping = new HashSet<>();
        final Set<String> reportedLost = new HashSet<>();
        Demand demand = new Demand(0, Map.of());
        long nowMillis;
        int failures;
        boolean failed;
        boolean closed;

        History(Random random) {
            this.random = random;
            this.maxFailures = 1 + random.nextInt(20);
            this.books = new ContainerBooks(1 + random.nextInt(3), maxFailures, () -> nowMillis);
        }

        void step() {
            nowMillis += random.nextInt(500);
            switch (everGranted.isEmpty() ? random.nextInt(2) : random.nextInt(6)) {
                case 0 -> demand();
                case 1, 2 -> grant();
                case 3 -> exit(recentContainer());
                case 4 -> apply(books.released(launched.getOrDefault(recentContainer(), "unknown")));
                default -> failNode(recentContainer());
            }
        }

        void close() {
            closed = true;
            apply(books.close());
            grant();
        }

        private ContainerId recentContainer() {
            return everGranted.get(everGranted.size() - 1 - random.nextInt(Math.min(12, everGranted.size())));
        }

        private void demand() {
            Map<String, Integer> tasks = new HashMap<>();
            HOSTS.stream().filter(host -> random.nextBoolean()).forEach(host -> tasks.put(host, random.nextInt(9)));
            demand = new Demand(random.nextInt(8), tasks);
            apply(books.demanded(demand));
        }

        private void grant() {
            List<Grant> grants = new ArrayList<>();
            for (int i = random.nextInt(4); i > 0; i--) {
                ContainerId container = ContainerBooksTest.container(everGranted.size());
                everGranted.add(container);
                held.add(container);
                grants.add(new Grant(container, HOSTS.get(random.nextInt(HOSTS.size()))));
            }
            apply(books.granted(grants));
        }

        private void exit(ContainerId container) {
            boolean crashed = random.nextBoolean();
            boolean wasHeld = held.remove(container);
            failures += wasHeld && crashed ? 1 : 0;
            apply(books.exited(container, new ContainerExit(crashed ? 1 : ContainerExitStatus.PREEMPTED, "")));
            assertThat(!wasHeld || reportedLost.contains(launched.get(container)))
                    .as("the driver hears of a lost executor")
                    .isTrue();
        }

        private void failNode(ContainerId container) {
            failures += held.contains(container) ? 1 : 0;
            apply(books.nodeFailed(container, "down"));
        }

        private void apply(List<Command> commands) {
            commands.forEach(this::execute);
            long running =
                    held.stream().filter(each -> !stopping.contains(each)).count();
            long missing = failed || closed ? 0 : Math.max(0, demand.executors() - running);
            assertThat(requests).hasSize((int) missing);
            assertThat(books.awaitsGrants()).isEqualTo(missing > 0);
            assertThat(requests.stream().flatMap(request -> request.host().stream()))
                    .allMatch(host -> demand.tasksByHost().getOrDefault(host, 0) > 0);
            assertThat(held).as("every container is used or returned").allMatch(launched::containsKey);
            assertThat(failed).isEqualTo(failures >= maxFailures);
        }

        private void execute(Command command) {
            if (command instanceof Command.Ask ask) {
                requests.add(ask.request());
            } else if (command instanceof Command.Withdraw withdraw) {
                assertThat(requests.remove(withdraw.request())).isTrue();
            } else if (command instanceof Command.Launch launch) {
                assertThat(launched).doesNotContainValue(launch.executorId()).doesNotContainKey(launch.container());
                launched.put(launch.container(), launch.executorId());
                assertThat(held.stream().filter(each -> launched.containsKey(each) && !stopping.contains(each)))
                        .hasSizeLessThanOrEqualTo(failed || closed ? 0 : demand.executors());
            } else if (command instanceof Command.Stop stop) {
                assertThat(held.contains(stop.container()) && stopping.add(stop.container()))
                        .isTrue();
            } else if (command instanceof Command.Return surplus) {
                assertThat(held.remove(surplus.container())).isTrue();
            } else if (command instanceof Command.ReportLost lost) {
                assertThat(reportedLost.add(lost.executorId())).isTrue();
            } else {
                assertThat(failed).as("failed twice").isFalse();
                failed = true;
            }
        }
    }
}
