package dev.quickmatch.yarn.am;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.yarn.am.ContainerAllocator.Grant;
import dev.quickmatch.yarn.am.Requests.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.hadoop.yarn.api.records.ContainerExitStatus;
import org.apache.hadoop.yarn.api.records.ContainerId;

/**
 * Runs the books through random histories, and checks them at each step. The ResourceManager grants what it likes, the
 * driver's news comes in any order with YARN's, and now and then the master is lost and another takes over.
 */
class ContainerAllocatorSimulationTest {
    private static final List<String> HOSTS = List.of("a", "b", "c", "d");

    @Property(tries = 500, seed = "20260101")
    void theBooksAgreeWithTheClusterAfterEveryEvent(@ForAll long seed) {
        History history = new History(new Random(seed));
        for (int step = 0; step < 150; step++) {
            history.step();
            history.check();
        }
        history.finish();
    }

    private static final class History {
        final Random random;
        final int maxFailures;
        final Settings settings;
        ContainerAllocator allocator;
        int attempt;
        long nowMillis;
        boolean closed;

        // What the ResourceManager knows.
        final List<Request> requests = new ArrayList<>();
        final Set<String> blacklist = new HashSet<>();
        final List<Grant> everGranted = new ArrayList<>();
        final Map<ContainerId, Grant> held = new LinkedHashMap<>();

        // What the driver knows.
        final Map<ContainerId, String> launched = new HashMap<>();
        final Map<String, String> running = new HashMap<>();
        final Set<String> unexplained = new HashSet<>();
        final Set<String> retired = new HashSet<>();
        final Set<String> ended = new HashSet<>();
        Demand demand = new Demand(0, Map.of());
        boolean expectsFailure;
        int failures;

        History(Random random) {
            this.random = random;
            this.maxFailures = 1 + random.nextInt(20);
            this.settings = new Settings(Map.of(
                    "spark.executor.cores",
                    Integer.toString(1 + random.nextInt(3)),
                    "spark.executor.maxNumFailures",
                    Integer.toString(maxFailures),
                    "spark.excludeOnFailure.timeout",
                    "20s",
                    "spark.yarn.exclude.nodes",
                    random.nextBoolean() ? "d" : ""));
            this.allocator = newBooks();
        }

        private ContainerAllocator newBooks() {
            return new ContainerAllocator(settings, ++attempt, () -> nowMillis, this::execute);
        }

        void step() {
            nowMillis += random.nextInt(1500);
            expectsFailure = false;
            switch (everGranted.isEmpty() ? random.nextInt(2) : random.nextInt(12)) {
                case 0 -> demand();
                case 1, 2, 3 -> grant();
                case 4, 5 -> allocator.registered(executorIn(recentContainer()));
                case 6 -> exit(recentContainer());
                case 7 -> release(executorIn(recentContainer()));
                case 8 -> retire(executorIn(recentContainer()));
                case 9 -> failLaunch(recentContainer());
                case 10 -> allocator.heartbeat(HOSTS.size());
                default -> loseMasterSometimes();
            }
        }

        void finish() {
            expectsFailure = false;
            nowMillis += ContainerAllocator.EXIT_MILLIS;
            allocator.heartbeat(HOSTS.size());
            assertThat(closed || unexplained.isEmpty())
                    .as("every release is answered")
                    .isTrue();
            closed = true;
            allocator.close();
            grant();
            assertThat(held).as("containers that were never given back").isEmpty();
            assertThat(requests).isEmpty();
            assertThat(blacklist).isEmpty();
        }

        private ContainerId recentContainer() {
            return everGranted
                    .get(everGranted.size() - 1 - random.nextInt(Math.min(12, everGranted.size())))
                    .container();
        }

        private String executorIn(ContainerId container) {
            return launched.getOrDefault(container, "unknown");
        }

        private void demand() {
            Map<String, Integer> tasks = new HashMap<>();
            HOSTS.stream().filter(host -> random.nextBoolean()).forEach(host -> tasks.put(host, random.nextInt(9)));
            demand = new Demand(random.nextInt(8), tasks);
            allocator.demanded(demand);
        }

        private void grant() {
            List<Grant> grants = new ArrayList<>();
            for (int i = random.nextInt(4); i > 0; i--) {
                Grant grant = new Grant(
                        ContainerAllocatorTest.container(everGranted.size()), HOSTS.get(random.nextInt(HOSTS.size())));
                everGranted.add(grant);
                held.put(grant.container(), grant);
                grants.add(grant);
            }
            allocator.granted(grants);
        }

        private void exit(ContainerId container) {
            expectsFailure = random.nextBoolean();
            boolean wasHeld = held.remove(container) != null;
            allocator.exited(container, new ContainerExit(expectsFailure ? 1 : ContainerExitStatus.PREEMPTED, ""));
            String id = executorIn(container);
            assertThat(!wasHeld || ended.contains(id) || retired.contains(id))
                    .as("the driver hears of a lost executor")
                    .isTrue();
        }

        private void release(String id) {
            if (!retired.contains(id)) {
                running.remove(id);
                unexplained.add(id);
                allocator.released(id);
            }
        }

        private void retire(String id) {
            if (running.remove(id) != null) {
                retired.add(id);
                allocator.retired(id);
            }
        }

        private void failLaunch(ContainerId container) {
            expectsFailure = true;
            allocator.launchFailed(container, "refused", false);
        }

        /** The ResourceManager forgets the attempt's requests and blacklist, and some containers end unheard. */
        private void loseMasterSometimes() {
            if (closed || random.nextInt(3) > 0) {
                return;
            }
            requests.clear();
            blacklist.clear();
            failures = 0;
            held.keySet().removeIf(container -> random.nextInt(4) == 0);
            allocator = newBooks();
            allocator.resumed(List.copyOf(held.values()), Map.copyOf(running));
            List.copyOf(unexplained).forEach(allocator::released);
            allocator.demanded(demand);

            assertThat(unexplained).isEmpty();
            assertThat(held.keySet().stream().map(ContainerId::toString))
                    .containsExactlyInAnyOrderElementsOf(running.values());
        }

        private long working() {
            return held.keySet().stream()
                    .filter(launched::containsKey)
                    .map(launched::get)
                    .filter(id -> !unexplained.contains(id) && !retired.contains(id))
                    .count();
        }

        void check() {
            long missing = closed ? 0 : Math.max(0, demand.executors() - working());
            assertThat(requests).hasSize((int) missing);
            assertThat(missing == 0 || allocator.awaitsSinceMillis().isPresent())
                    .isTrue();
            assertThat(requests.stream().flatMap(request -> request.host().stream()))
                    .allMatch(host -> demand.tasksByHost().getOrDefault(host, 0) > 0 && !blacklist.contains(host));
            assertThat(held.keySet()).as("every container is used or returned").allMatch(launched::containsKey);
            assertThat(blacklist).hasSizeLessThan(HOSTS.size());
            assertThat(closed).isEqualTo(failures >= maxFailures);
        }

        private void execute(Command command) {
            if (command instanceof Command.Ask ask) {
                requests.add(ask.request());
            } else if (command instanceof Command.Withdraw withdraw) {
                assertThat(requests.remove(withdraw.request())).isTrue();
            } else if (command instanceof Command.Exclude exclude) {
                assertThat(blacklist.add(exclude.host())).isTrue();
            } else if (command instanceof Command.Readmit readmit) {
                assertThat(blacklist.remove(readmit.host())).isTrue();
            } else if (command instanceof Command.Launch launch) {
                assertThat(launched).doesNotContainValue(launch.executorId()).doesNotContainKey(launch.container());
                assertThat(blacklist)
                        .doesNotContain(held.get(launch.container()).host());
                launched.put(launch.container(), launch.executorId());
                assertThat(working()).isLessThanOrEqualTo(closed ? 0 : demand.executors());
            } else if (command instanceof Command.Stop stop) {
                assertThat(held).containsKey(stop.container());
                assertThat(unexplained).contains(launched.get(stop.container()));
            } else if (command instanceof Command.Return surplus) {
                assertThat(held.remove(surplus.container())).isNotNull();
            } else if (command instanceof Command.Tell tell) {
                hear(tell.news());
            }
        }

        private void hear(ToDriver news) {
            if (news instanceof ToDriver.Running up) {
                running.put(up.executorId(), up.container());
            } else if (news instanceof ToDriver.ExecutorEnded end) {
                boolean asked = unexplained.remove(end.executorId());
                assertThat(ended.add(end.executorId()) || asked).isTrue();
                assertThat(retired).doesNotContain(end.executorId());
                assertThat(end.failed()).isEqualTo(expectsFailure);
                running.remove(end.executorId());
                failures += end.failed() ? 1 : 0;
            } else if (news instanceof ToDriver.Failed) {
                assertThat(closed).as("failed twice").isFalse();
                closed = true;
            }
        }
    }
}
