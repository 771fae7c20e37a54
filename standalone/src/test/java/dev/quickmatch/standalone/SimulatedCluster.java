package dev.quickmatch.standalone;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.net.Address;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The real {@link ClusterState} among workers and applications whose messages take random time. Each link keeps its
 * order, and loses what is on its way when it is cut. One seed gives one history.
 */
final class SimulatedCluster {
    private record Event(long millis, long order, Runnable action) {}

    /** A worker or an application, which connects again whenever it can. */
    abstract class Member {
        long link = -1;
        boolean alive = true;

        abstract ToMaster greeting();

        abstract void receive(FromMaster message);

        void connect() {
            if (alive && link < 0 && master == null) {
                after(1000, this::connect);
            } else if (alive && link < 0) {
                link = ++counter;
                links.put(link, this);
                send(greeting());
            }
        }

        boolean send(ToMaster message) {
            long own = link;
            if (own >= 0) {
                inOrder(own, () -> master.receive(own, message));
            }
            return own >= 0;
        }

        /** The master may notice only after the member has connected anew. */
        void cut() {
            long own = link;
            ClusterState told = master;
            if (links.remove(own) != null) {
                link = -1;
                after(random.nextInt(3000), () -> {
                    if (told != null && told == master) {
                        told.disconnected(own, "cut");
                    }
                });
                after(1000, this::connect);
            }
        }
    }

    final class Worker extends Member {
        final String id = "worker" + ++counter;
        final String host;
        final int cores;
        final long memoryMib;
        final Map<Child.Id, Child> running = new LinkedHashMap<>();
        private final Map<Child, ToMaster.Exited> unreported = new LinkedHashMap<>();

        Worker(String host, int cores, long memoryMib) {
            this.host = host;
            this.cores = cores;
            this.memoryMib = memoryMib;
            workers.add(this);
            connect();
        }

        @Override
        ToMaster greeting() {
            return new ToMaster.WorkerJoins(
                    id,
                    host,
                    cores,
                    memoryMib,
                    Stream.concat(running.values().stream(), unreported.keySet().stream())
                            .toList());
        }

        @Override
        void connect() {
            super.connect();
            unreported.values().removeIf(this::send);
        }

        @Override
        void receive(FromMaster message) {
            if (message instanceof FromMaster.Launch launch) {
                launches++;
                assertThat(running.put(launch.child().id(), launch.child()))
                        .as("a process of the same id")
                        .isNull();
                assertThat(running.values().stream().mapToInt(Child::cores).sum())
                        .as("cores in use")
                        .isLessThanOrEqualTo(cores);
                assertThat(running.values().stream()
                                .mapToLong(child -> child.program().size().memoryMib())
                                .sum())
                        .as("memory in use")
                        .isLessThanOrEqualTo(memoryMib);
            } else if (message instanceof FromMaster.Stop stop) {
                exit(stop.child(), 137);
            }
        }

        void exit(Child.Id id, int exitCode) {
            Child child = running.remove(id);
            if (child != null) {
                ToMaster.Exited exited = new ToMaster.Exited(id, exitCode, "");
                if (!send(exited)) {
                    unreported.put(child, exited);
                }
                applications.stream()
                        .filter(each -> each.program.id().equals(id.program()))
                        .forEach(each -> after(random.nextInt(200), () -> each.missed(id.number())));
            }
        }

        void crash() {
            alive = false;
            cut();
            workers.remove(this);
            List.copyOf(running.keySet()).forEach(child -> exit(child, 1));
        }
    }

    final class Application extends Member {
        final Program program;
        final Map<Long, FromMaster.Placed> executors = new HashMap<>();
        final Set<Long> unexplained = new HashSet<>();
        final List<FromMaster> heard = new ArrayList<>();
        Demand demand;
        private final Set<Long> numbers = new HashSet<>();
        private int connections;

        Application(Program.Size size, Demand demand) {
            this.program = program(size, new Program.Application(new Address("driver", 1)));
            this.demand = demand;
            applications.add(this);
            connect();
        }

        @Override
        ToMaster greeting() {
            return new ToMaster.ApplicationJoins(program, Map.copyOf(executors), connections++ * 1_000_000L, demand);
        }

        @Override
        void cut() {
            super.cut();
            unexplained.clear();
        }

        @Override
        void receive(FromMaster message) {
            heard.add(message);
            if (message instanceof FromMaster.Placed placed) {
                assertThat(numbers.add(placed.number()))
                        .as("an executor's id is new")
                        .isTrue();
                executors.put(placed.number(), placed);
            } else if (message instanceof FromMaster.ExecutorEnded ended) {
                executors.remove(ended.number());
                unexplained.remove(ended.number());
                // The driver hangs up on an executor that is said to have ended.
                after(
                        random.nextInt(200),
                        () -> workers.forEach(worker -> worker.exit(new Child.Id(program.id(), ended.number()), 1)));
            }
        }

        /** An executor that dies while it starts has no connection to lose. */
        void missed(long number) {
            if (number % 2 == 0
                    && alive
                    && executors.remove(number) != null
                    && send(new ToMaster.Release(number, true))) {
                unexplained.add(number);
            }
        }

        void want(int count) {
            demand = new Demand(count, Map.of());
            send(new ToMaster.Request(demand));
        }

        /** Its executors hang, so the master must kill them. */
        void end(boolean orderly) {
            if (orderly) {
                send(new ToMaster.Finish(0));
            }
            alive = false;
            applications.remove(this);
            after(200, this::cut);
        }

        /** Each executor as its host and its cores. */
        List<String> placement() {
            return workers.stream()
                    .flatMap(worker -> worker.running.values().stream()
                            .filter(child -> child.program().equals(program))
                            .map(child -> worker.host + " " + child.cores()))
                    .sorted()
                    .toList();
        }
    }

    final List<Worker> workers = new ArrayList<>();
    final List<Application> applications = new ArrayList<>();
    ClusterState master;
    int launches;

    private final Random random;
    private final Settings settings;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::millis).thenComparingLong(Event::order));
    private final Map<Long, Member> links = new HashMap<>();
    private final Map<Long, Long> busyUntil = new HashMap<>();
    private long nowMillis;
    private long counter;

    SimulatedCluster(Random random, Map<String, String> settings) {
        this.random = random;
        this.settings = new Settings(settings);
        startMaster();
        tick();
    }

    private void tick() {
        if (master != null) {
            master.tick();
        }
        after(1000, this::tick);
    }

    private void startMaster() {
        master = new ClusterState(
                settings,
                "//page/",
                () -> nowMillis,
                (link, message) -> inOrder(link, () -> links.get(link).receive(message)));
    }

    void restartMaster(long downMillis) {
        if (master != null) {
            master = null;
            List.copyOf(links.values()).forEach(Member::cut);
            after(downMillis, this::startMaster);
        }
    }

    Program program(Program.Size size, Program.Role role) {
        return new Program("program" + ++counter, "name", "user", 0, size, Map.of(), role);
    }

    String submitDriver(boolean supervised) {
        Program driver = program(new Program.Size(1, 512, false, 1, 1), new Program.Driver(List.of(), supervised));
        master.receive(0, new ToMaster.Submit(driver));
        return driver.id();
    }

    /** The processes of a program that really run. */
    List<Child> processesOf(String program) {
        return workers.stream()
                .flatMap(worker -> worker.running.values().stream())
                .filter(child -> child.program().id().equals(program))
                .toList();
    }

    void after(long millis, Runnable action) {
        events.add(new Event(nowMillis + millis, ++counter, action));
    }

    void run(long millis) {
        long endMillis = nowMillis + millis;
        while (events.element().millis() <= endMillis) {
            Event event = events.remove();
            nowMillis = event.millis();
            event.action().run();
        }
        nowMillis = endMillis;
    }

    private void inOrder(long link, Runnable arrival) {
        after(busyUntil.merge(link, nowMillis + random.nextInt(50), Math::max) - nowMillis, () -> {
            if (links.containsKey(link)) {
                arrival.run();
            }
        });
    }
}
