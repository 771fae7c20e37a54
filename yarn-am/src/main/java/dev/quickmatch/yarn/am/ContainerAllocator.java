package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.driver.provider.ExecutorProvider.Demand;
import dev.quickmatch.driver.provider.FailureBudget;
import dev.quickmatch.driver.provider.HostPreferences;
import dev.quickmatch.yarn.am.Requests.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.jspecify.annotations.Nullable;

/**
 * Which containers one context has, and which it has asked for. Events go in and commands come out; there is no thread
 * or socket here, and the clock is passed in.
 *
 * <p>After every event the open requests are exactly the executors that are missing, placed as {@link HostPreferences} says.
 */
final class ContainerAllocator {
    /** How long a container that should end may take to. YARN itself waits ten minutes for a silent node. */
    static final long EXIT_MILLIS = 30_000;

    static final long STARVED_MILLIS = 15_000;

    /** Each attempt numbers its executors from a multiple of this, since a client-mode driver knows the earlier ones. */
    private static final long IDS_PER_ATTEMPT = 1_000_000;

    record Grant(ContainerId container, String host) {}

    private enum State {
        STARTING,
        UP,
        /** The driver has lost it. It is replaced, and only its exit status is awaited. */
        STOPPING,
        /** The driver has told it to exit, and it is removing its files. */
        RETIRING
    }

    private static final class Executor {
        final String id;
        final ContainerId container;
        final String host;
        State state = State.STARTING;
        long endingSinceMillis;

        Executor(String id, Grant grant) {
            this.id = id;
            this.container = grant.container();
            this.host = grant.host();
        }

        boolean isEnding() {
            return state == State.STOPPING || state == State.RETIRING;
        }
    }

    private final int coresPerExecutor;
    private final LongSupplier clockMillis;
    private final Consumer<Command> commands;
    private final FailureBudget failures;
    private final Blacklist blacklist;
    private final Requests requests;
    private final Map<ContainerId, Executor> executors = new LinkedHashMap<>();
    private final Map<String, Executor> byId = new HashMap<>();

    /** Their executors still run and serve what they hold, but are replaced. */
    private final Set<String> drainingHosts = new HashSet<>();

    private Demand demand = new Demand(0, Map.of());
    private long lastId;
    private boolean anyCameUp;
    private boolean reportedStarved;
    private boolean closed;

    /** {@code attempt} is the ApplicationMaster's, from 1. */
    ContainerAllocator(Settings settings, int attempt, LongSupplier clockMillis, Consumer<Command> commands) {
        this.coresPerExecutor = settings.get(Keys.EXECUTOR_CORES);
        this.clockMillis = clockMillis;
        this.commands = commands;
        this.failures = new FailureBudget(settings);
        this.blacklist = new Blacklist(settings, commands);
        this.requests = new Requests(commands);
        this.lastId = (attempt - 1) * IDS_PER_ATTEMPT;
    }

    /** Takes over the containers of earlier masters in which the driver has an executor, and gives back the others. */
    void resumed(List<Grant> inherited, Map<String, String> containerOfExecutor) {
        Map<String, Grant> unclaimed = new LinkedHashMap<>();
        inherited.forEach(grant -> unclaimed.put(grant.container().toString(), grant));
        containerOfExecutor.forEach((id, container) -> {
            Grant grant = unclaimed.remove(container);
            if (grant == null) {
                tellEnded(id, "its container ended while the application had no ApplicationMaster", false);
            } else {
                add(id, grant).state = State.UP;
                anyCameUp = true;
            }
        });
        unclaimed.values().forEach(grant -> commands.accept(new Command.Return(grant.container())));
        balance();
    }

    /** A smaller demand withdraws requests, but ends no executor: only the driver knows which are idle. */
    void demanded(Demand newDemand) {
        if (!closed) {
            demand = newDemand;
            failures.wanted(demand.executors());
            blacklist.open();
            balance();
        }
    }

    /** Takes a whole heartbeat's grants, so that those on wanted hosts are kept and the others are the surplus. */
    void granted(List<Grant> grants) {
        List<Grant> elsewhere = new ArrayList<>();
        for (Grant grant : grants) {
            if (requests.takeOn(grant.host())) {
                launch(grant);
            } else {
                elsewhere.add(grant);
            }
        }
        for (Grant grant : elsewhere) {
            if (!blacklist.contains(grant.host())
                    && !drainingHosts.contains(grant.host())
                    && requests.takeElsewhere()) {
                launch(grant);
            } else {
                commands.accept(new Command.Return(grant.container()));
            }
        }
        balance();
    }

    void registered(String executorId) {
        Executor executor = byId.get(executorId);
        if (executor != null && executor.state == State.STARTING) {
            executor.state = State.UP;
            anyCameUp = true;
            blacklist.started(executor.host);
            tell(new ToDriver.Running(executorId, executor.container.toString()));
        }
    }

    void exited(ContainerId container, ContainerExit exit) {
        Executor executor = remove(container);
        if (executor != null) {
            if (executor.state == State.STARTING && exit.mayBeNodesFault()) {
                blacklist.failedToStart(executor.host, false, clockMillis.getAsLong());
            }
            lose(executor, exit.reason(), exit.isFailure());
        }
    }

    /** A node that cannot be reached is lost, which is no failure. But if no executor has ever started, it may be us. */
    void launchFailed(ContainerId container, String reason, boolean unreachable) {
        Executor executor = remove(container);
        if (executor != null) {
            commands.accept(new Command.Return(container));
            blacklist.failedToStart(executor.host, unreachable, clockMillis.getAsLong());
            lose(executor, reason, !(unreachable && anyCameUp));
        }
    }

    void released(String executorId) {
        Executor executor = byId.get(executorId);
        if (executor == null) {
            // An earlier master's, or its end has been reported, in which case the driver ignores this.
            tellEnded(executorId, "its container has gone back to YARN", false);
        } else if (!executor.isEnding()) {
            commands.accept(new Command.Stop(executor.container));
            beginEnd(executor, State.STOPPING);
        }
    }

    void retired(String executorId) {
        Executor executor = byId.get(executorId);
        if (executor != null && !executor.isEnding()) {
            beginEnd(executor, State.RETIRING);
        }
    }

    /** {@code draining} says whether YARN is decommissioning the node gracefully. */
    void nodeChanged(String host, boolean draining) {
        if (!closed && (draining ? drainingHosts.add(host) : drainingHosts.remove(host))) {
            tell(new ToDriver.Draining(host, draining));
            balance();
        }
    }

    /** YARN repeats the warning in each heartbeat, so one that comes while the executor starts is not lost. */
    void preempting(ContainerId container) {
        Executor executor = executors.get(container);
        if (executor != null && executor.state == State.UP) {
            tell(new ToDriver.Preempting(executor.id));
        }
    }

    /** Call it after the grants and exits of each heartbeat, with the number of nodes that could run an executor. */
    void heartbeat(int nodes) {
        long nowMillis = clockMillis.getAsLong();
        blacklist.review(nodes, nowMillis);
        for (Executor executor : List.copyOf(executors.values())) {
            if (executor.isEnding() && nowMillis - executor.endingSinceMillis >= EXIT_MILLIS) {
                remove(executor.container);
                commands.accept(new Command.Return(executor.container));
                lose(executor, "its node " + executor.host + " does not answer", false);
            }
        }
        requests.review(nowMillis);
        boolean starved =
                executors.isEmpty() && requests.count() > 0 && nowMillis - requests.sinceMillis() >= STARVED_MILLIS;
        if (starved && !reportedStarved) {
            commands.accept(new Command.ReportStarved(requests.count(), blacklist.hosts()));
        }
        reportedStarved = starved;
    }

    /** Gives everything back, and also whatever is granted later. */
    void close() {
        closed = true;
        executors.keySet().forEach(container -> commands.accept(new Command.Return(container)));
        executors.clear();
        byId.clear();
        balance();
        blacklist.close();
    }

    /** When the latest wait for a grant or an exit status began. Empty if neither is awaited. */
    OptionalLong awaitsSinceMillis() {
        return LongStream.concat(
                        requests.count() > 0 ? LongStream.of(requests.sinceMillis()) : LongStream.empty(),
                        executors.values().stream()
                                .filter(executor -> executor.state == State.STOPPING)
                                .mapToLong(executor -> executor.endingSinceMillis))
                .max();
    }

    private void launch(Grant grant) {
        commands.accept(new Command.Launch(grant.container(), add(Long.toString(++lastId), grant).id));
    }

    private Executor add(String id, Grant grant) {
        Executor executor = new Executor(id, grant);
        executors.put(grant.container(), executor);
        byId.put(id, executor);
        return executor;
    }

    private @Nullable Executor remove(ContainerId container) {
        Executor executor = executors.remove(container);
        if (executor != null) {
            byId.remove(executor.id);
        }
        return executor;
    }

    private void beginEnd(Executor executor, State state) {
        executor.state = state;
        executor.endingSinceMillis = clockMillis.getAsLong();
        balance();
    }

    private void lose(Executor executor, String reason, boolean failed) {
        if (executor.state == State.RETIRING) {
            return;
        }
        tellEnded(executor.id, reason, failed);
        if (failed) {
            String name = executor.id + " on " + executor.host + ", in " + executor.container;
            failures.spend(name, reason, clockMillis.getAsLong()).ifPresent(tooMany -> {
                close();
                tell(new ToDriver.Failed(tooMany));
            });
        }
        balance();
    }

    private void tellEnded(String executorId, String reason, boolean failed) {
        tell(new ToDriver.ExecutorEnded(executorId, reason, failed));
    }

    private void tell(ToDriver news) {
        commands.accept(new Command.Tell(news));
    }

    private void balance() {
        Map<String, Integer> executorsByHost = new HashMap<>();
        int missing = closed ? 0 : demand.executors();
        for (Executor executor : executors.values()) {
            if (!executor.isEnding() && !drainingHosts.contains(executor.host)) {
                executorsByHost.merge(executor.host, 1, Integer::sum);
                missing--;
            }
        }
        Map<String, Integer> tasksByHost = new HashMap<>(demand.tasksByHost());
        tasksByHost.keySet().removeIf(host -> blacklist.contains(host) || drainingHosts.contains(host));
        List<Request> wanted = new ArrayList<>();
        HostPreferences.hosts(missing, coresPerExecutor, tasksByHost, executorsByHost)
                .forEach(host -> wanted.add(Request.on(host)));
        while (wanted.size() < missing) {
            wanted.add(Request.ANYWHERE);
        }
        requests.replace(wanted, clockMillis.getAsLong());
    }
}
