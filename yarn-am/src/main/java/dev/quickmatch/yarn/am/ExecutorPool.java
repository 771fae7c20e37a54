package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.quickmatch.base.MonotonicClock;
import dev.quickmatch.config.AllocationKeys;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Values;
import dev.quickmatch.net.Address;
import dev.quickmatch.yarn.am.ContainerAllocator.Grant;
import dev.quickmatch.yarn.am.Requests.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerStatus;
import org.apache.hadoop.yarn.api.records.NodeReport;
import org.apache.hadoop.yarn.api.records.NodeState;
import org.apache.hadoop.yarn.api.records.PreemptionMessage;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.api.records.Resource;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The executors of one context: feeds its {@link ContainerAllocator} on the heartbeat thread, and carries out its commands. */
final class ExecutorPool implements Heartbeat.Subscriber {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorPool.class);

    /**
     * @param priority tells this pool's grants from those of an earlier context. All of a pool's requests share it, because
     *     the scheduler would serve distinct ones in turn, each waiting for its own host.
     */
    record Plan(
            int priority,
            int attempt,
            Settings settings,
            LaunchContexts contexts,
            LaunchContexts.Jvm jvm,
            Address driver) {}

    private final Plan plan;
    private final Optional<String> label;
    private final Heartbeat heartbeat;
    private final NodeManagerCalls nodes;
    private final Consumer<ToDriver> driver;
    private final ContainerAllocator allocator;
    private final Map<Request, Deque<ContainerRequest>> asked = new HashMap<>();
    private final Map<ContainerId, Container> containers = new HashMap<>();

    ExecutorPool(Plan plan, Heartbeat heartbeat, NodeManagerCalls nodes, Consumer<ToDriver> driver) {
        this.plan = plan;
        this.label = plan.settings().find(AllocationKeys.NODE_LABEL).filter(name -> !name.isEmpty());
        this.heartbeat = heartbeat;
        this.nodes = nodes;
        this.driver = driver;
        this.allocator =
                new ContainerAllocator(plan.settings(), plan.attempt(), MonotonicClock::nowMillis, this::execute);
    }

    /** Safe for any thread, and does not block. */
    void receive(ToMaster message) {
        if (message instanceof ToMaster.Progress progress) {
            heartbeat.setProgress(progress.share());
        } else if (message instanceof ToMaster.Tracking tracking) {
            heartbeat.post(() -> heartbeat.client().updateTrackingUrl(tracking.url()));
        } else {
            heartbeat.post(() -> apply(message));
        }
    }

    private void apply(ToMaster message) {
        if (message instanceof ToMaster.Resume resume) {
            allocator.resumed(
                    heartbeat.takeInherited().stream().map(this::keep).toList(), resume.containerOfExecutor());
        } else if (message instanceof ToMaster.Request request) {
            allocator.demanded(request.demand());
        } else if (message instanceof ToMaster.Registered registered) {
            allocator.registered(registered.executorId());
        } else if (message instanceof ToMaster.Release release) {
            allocator.released(release.executorId());
        } else if (message instanceof ToMaster.Retire retire) {
            allocator.retired(retire.executorId());
        } else if (message instanceof ToMaster.ContextStopped) {
            allocator.close();
        }
    }

    @Override
    public void answered(AllocateResponse response) {
        List<Grant> grants = response.getAllocatedContainers().stream()
                .filter(container -> container.getPriority().getPriority() == plan.priority())
                .map(this::keep)
                .toList();
        if (!grants.isEmpty()) {
            allocator.granted(grants);
            resendRequests();
        }
        for (ContainerStatus status : response.getCompletedContainersStatuses()) {
            allocator.exited(
                    status.getContainerId(),
                    new ContainerExit(status.getExitStatus(), requireNonNullElse(status.getDiagnostics(), "")));
            containers.remove(status.getContainerId());
        }
        for (NodeReport node : response.getUpdatedNodes()) {
            allocator.nodeChanged(node.getNodeId().getHost(), node.getNodeState() == NodeState.DECOMMISSIONING);
        }
        PreemptionMessage warning = response.getPreemptionMessage();
        if (warning != null && warning.getStrictContract() != null) {
            warning.getStrictContract().getContainers().forEach(container -> allocator.preempting(container.getId()));
        }
        if (warning != null && warning.getContract() != null) {
            warning.getContract().getContainers().forEach(container -> allocator.preempting(container.getId()));
        }
        allocator.heartbeat(
                Math.min(response.getNumClusterNodes(), plan.contexts().launch().executorNodes()));
    }

    @Override
    public OptionalLong awaitsSinceMillis() {
        return allocator.awaitsSinceMillis();
    }

    /** The scheduler has counted each grant against a request, which need not be one that the allocator has withdrawn. */
    private void resendRequests() {
        asked.values().stream().flatMap(Deque::stream).forEach(request -> {
            heartbeat.client().removeContainerRequest(request);
            heartbeat.client().addContainerRequest(request);
        });
    }

    private Grant keep(Container container) {
        containers.put(container.getId(), container);
        return new Grant(container.getId(), container.getNodeId().getHost());
    }

    private void execute(Command command) {
        LOG.info("{}", command);
        if (command instanceof Command.Ask ask) {
            ContainerRequest request = toYarn(ask.request());
            asked.computeIfAbsent(ask.request(), key -> new ArrayDeque<>()).add(request);
            heartbeat.client().addContainerRequest(request);
        } else if (command instanceof Command.Withdraw withdraw) {
            ContainerRequest request =
                    requireNonNull(asked.get(withdraw.request())).remove();
            heartbeat.client().removeContainerRequest(request);
        } else if (command instanceof Command.Exclude exclude) {
            // Null for the list that is not needed: given both, YARN's client changes one.
            heartbeat.client().updateBlacklist(List.of(exclude.host()), null);
        } else if (command instanceof Command.Readmit readmit) {
            heartbeat.client().updateBlacklist(null, List.of(readmit.host()));
        } else if (command instanceof Command.Launch launch) {
            nodes.start(
                    requireNonNull(containers.get(launch.container())),
                    () -> plan.contexts().executor(plan.jvm(), plan.driver(), launch.executorId()),
                    (reason, unreachable) ->
                            heartbeat.post(() -> allocator.launchFailed(launch.container(), reason, unreachable)));
        } else if (command instanceof Command.Stop stop) {
            nodes.stop(requireNonNull(containers.get(stop.container())));
        } else if (command instanceof Command.Return surplus) {
            containers.remove(surplus.container());
            heartbeat.client().releaseAssignedContainer(surplus.container());
        } else if (command instanceof Command.Tell tell) {
            driver.accept(tell.news());
        } else if (command instanceof Command.ReportStarved starved) {
            driver.accept(new ToDriver.Warning(explain(starved)));
        }
    }

    private String explain(Command.ReportStarved starved) {
        Resource free = heartbeat.client().getAvailableResources();
        return "No executor runs, and YARN has granted none for " + ContainerAllocator.STARVED_MILLIS / 1000
                + " s. Asked for: " + starved.requests() + " of "
                + format(plan.jvm().size().resource())
                + label.map(name -> ", on nodes labelled \"" + name + "\"").orElse("")
                + (starved.excludedHosts().isEmpty() ? "" : ", not on " + String.join(" or ", starved.excludedHosts()))
                + (free == null ? "" : ". Free in the queue: " + format(free))
                + ". Wait, choose another --queue, or ask for less with --executor-memory and --executor-cores.";
    }

    private static String format(Resource size) {
        int cores = Math.max(0, size.getVirtualCores());
        return Values.formatBytes(Math.max(0, size.getMemorySize()) * Values.MIB) + " and " + cores
                + (cores == 1 ? " core" : " cores");
    }

    private ContainerRequest toYarn(Request request) {
        String[] hosts = request.host().map(host -> new String[] {host}).orElse(null);
        Priority priority = Priority.newInstance(plan.priority());
        // Strict and relaxed requests cannot share both a priority and an id.
        long id = request.strict() ? 0 : 1;
        return new ContainerRequest(
                plan.jvm().size().resource(), hosts, null, priority, id, !request.strict(), label.orElse(null));
    }
}
