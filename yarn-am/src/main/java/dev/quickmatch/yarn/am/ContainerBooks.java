package dev.quickmatch.yarn.am;

import dev.quickmatch.config.Keys;
import dev.quickmatch.driver.ExecutorProvider.Demand;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.jspecify.annotations.Nullable;

/**
 * Which containers one context has, and which it has asked for. Events go in and commands come out; there is no thread
 * or socket here, and the clock is passed in.
 *
 * <p>After every event the open requests are exactly the executors that are missing, placed as {@link Placement} says.
 */
final class ContainerBooks {
    /**
     * YARN gives up on a preferred host after as many tries as there are nodes, which in a small cluster can be before
     * it has tried that host. A misplaced grant that comes this soon shows a cluster with room, so asking again is cheap.
     */
    static final long CHOOSY_MILLIS = 2000;

    /** Bounds the asking again, for hosts that are full or have no NodeManager. */
    static final int CHOOSY_ROUNDS = 10;

    /** A request for one container. A host is a preference, which YARN relaxes after a while. */
    record Request(Optional<String> host) {
        static final Request ANYWHERE = new Request(Optional.empty());

        static Request on(String host) {
            return new Request(Optional.of(host));
        }
    }

    record Grant(ContainerId container, String host) {}

    sealed interface Command {
        record Ask(Request request) implements Command {}

        /** YARN's client sends a request again until it is withdrawn, even after it was granted. */
        record Withdraw(Request request) implements Command {}

        record Launch(ContainerId container, String executorId) implements Command {}

        /** Through its node, so that a process that has already died is reported with its own exit status. */
        record Stop(ContainerId container) implements Command {}

        /** To the ResourceManager, which ends whatever runs in it. */
        record Return(ContainerId container) implements Command {}

        record ReportLost(String executorId, String reason) implements Command {}

        /** The last command: the books are closed. */
        record Fail(String reason) implements Command {}
    }

    /** @param stopping the driver has given up on it; it is replaced, and only its exit status is awaited */
    private record Executor(String id, String host, boolean stopping) {}

    private final int coresPerExecutor;
    private final int maxFailures;
    private final LongSupplier clockMillis;
    private final Map<ContainerId, Executor> executors = new LinkedHashMap<>();
    private final List<Request> requests = new ArrayList<>();
    private Demand demand = new Demand(0, Map.of());
    private int launches;
    private int failures;
    private long waitingSinceMillis;
    private int roundsRefused;
    private boolean closed;

    ContainerBooks(int coresPerExecutor, int maxFailures, LongSupplier clockMillis) {
        this.coresPerExecutor = coresPerExecutor;
        this.maxFailures = maxFailures;
        this.clockMillis = clockMillis;
    }

    /** A smaller demand withdraws requests, but ends no executor: only the driver knows which are idle. */
    List<Command> demanded(Demand newDemand) {
        demand = newDemand;
        return balance(new ArrayList<>());
    }

    /** Takes a whole heartbeat's grants, so that those on wanted hosts are kept and the others are the surplus. */
    List<Command> granted(List<Grant> grants) {
        List<Command> commands = new ArrayList<>();
        List<Grant> elsewhere = new ArrayList<>();
        for (Grant grant : grants) {
            if (requests.contains(Request.on(grant.host()))) {
                launch(grant, Request.on(grant.host()), commands);
            } else {
                elsewhere.add(grant);
            }
        }
        boolean choosy = roundsRefused < CHOOSY_ROUNDS && clockMillis.getAsLong() - waitingSinceMillis < CHOOSY_MILLIS;
        boolean returned = false;
        for (Grant grant : elsewhere) {
            if (requests.isEmpty() || (choosy && !requests.contains(Request.ANYWHERE))) {
                commands.add(new Command.Return(grant.container()));
                returned = true;
            } else {
                launch(grant, requests.get(requests.size() - 1), commands);
            }
        }
        if (returned && !requests.isEmpty()) {
            roundsRefused++;
            // The scheduler has counted the refused grants against the requests, so they must be sent afresh.
            requests.forEach(request -> commands.add(new Command.Withdraw(request)));
            requests.forEach(request -> commands.add(new Command.Ask(request)));
        }
        return balance(commands);
    }

    List<Command> exited(ContainerId container, ContainerExit exit) {
        return lose(executors.remove(container), exit.reason(), exit.isFailure(), new ArrayList<>());
    }

    /** The container's node did not carry out a {@link Command.Launch} or a {@link Command.Stop}. */
    List<Command> nodeFailed(ContainerId container, String reason) {
        Executor executor = executors.remove(container);
        List<Command> commands = new ArrayList<>();
        if (executor != null) {
            commands.add(new Command.Return(container));
        }
        return lose(executor, reason, true, commands);
    }

    List<Command> released(String executorId) {
        List<Command> commands = new ArrayList<>();
        for (Map.Entry<ContainerId, Executor> entry : executors.entrySet()) {
            Executor executor = entry.getValue();
            if (executor.id().equals(executorId) && !executor.stopping()) {
                entry.setValue(new Executor(executorId, executor.host(), true));
                commands.add(new Command.Stop(entry.getKey()));
            }
        }
        return balance(commands);
    }

    /** Gives everything back, and also whatever is granted later. */
    List<Command> close() {
        closed = true;
        List<Command> commands = new ArrayList<>();
        executors.keySet().forEach(container -> commands.add(new Command.Return(container)));
        executors.clear();
        return balance(commands);
    }

    boolean awaitsGrants() {
        return !requests.isEmpty();
    }

    private void launch(Grant grant, Request satisfied, List<Command> commands) {
        requests.remove(satisfied);
        commands.add(new Command.Withdraw(satisfied));
        String id = Integer.toString(++launches);
        executors.put(grant.container(), new Executor(id, grant.host(), false));
        commands.add(new Command.Launch(grant.container(), id));
    }

    private List<Command> lose(@Nullable Executor executor, String reason, boolean isFailure, List<Command> commands) {
        if (executor == null) {
            return commands;
        }
        commands.add(new Command.ReportLost(executor.id(), reason));
        if (isFailure && ++failures >= maxFailures) {
            commands.addAll(close());
            commands.add(new Command.Fail("Executor failures reached the limit of " + maxFailures + " ("
                    + Keys.MAX_EXECUTOR_FAILURES.key() + "). The last was executor " + executor.id() + " on "
                    + executor.host() + ": " + reason));
            return commands;
        }
        return balance(commands);
    }

    /** Adds the fewest commands that turn the open requests into the wanted ones. */
    private List<Command> balance(List<Command> commands) {
        if (requests.isEmpty()) {
            waitingSinceMillis = clockMillis.getAsLong();
            roundsRefused = 0;
        }
        List<Request> wanted = wantedRequests();
        Map<Request, Integer> change = new LinkedHashMap<>();
        requests.forEach(request -> change.merge(request, -1, Integer::sum));
        wanted.forEach(request -> change.merge(request, 1, Integer::sum));
        change.forEach((request, count) -> {
            for (int i = 0; i < Math.abs(count); i++) {
                commands.add(count > 0 ? new Command.Ask(request) : new Command.Withdraw(request));
            }
        });
        requests.clear();
        requests.addAll(wanted);
        return commands;
    }

    /** The most useful first. */
    private List<Request> wantedRequests() {
        Map<String, Integer> executorsByHost = new HashMap<>();
        int missing = closed ? 0 : demand.executors();
        for (Executor executor : executors.values()) {
            if (!executor.stopping()) {
                executorsByHost.merge(executor.host(), 1, Integer::sum);
                missing--;
            }
        }
        List<Request> wanted = new ArrayList<>();
        for (String host : Placement.hosts(missing, coresPerExecutor, demand.tasksByHost(), executorsByHost)) {
            wanted.add(Request.on(host));
        }
        while (wanted.size() < missing) {
            wanted.add(Request.ANYWHERE);
        }
        return wanted;
    }
}
