package dev.quickmatch.yarn.am;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.quickmatch.driver.ExecutorProvider.Demand;
import dev.quickmatch.net.Address;
import dev.quickmatch.yarn.am.ContainerBooks.Command;
import dev.quickmatch.yarn.am.ContainerBooks.Grant;
import dev.quickmatch.yarn.am.ContainerBooks.Request;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.api.records.ContainerStatus;
import org.apache.hadoop.yarn.api.records.Priority;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The executors of one context: feeds events to its {@link ContainerBooks} on the heartbeat thread, and carries out the
 * commands. {@link #request}, {@link #release} and {@link #close} are safe for any thread, and do not block.
 */
final class ExecutorPool implements Heartbeat.Subscriber {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorPool.class);

    /**
     * @param priority tells this pool's grants from those of an earlier context. All of a pool's requests share it and
     *     have no ids, because the scheduler would serve distinct ones in turn, each waiting for its own host.
     */
    record Plan(int priority, LaunchContexts contexts, LaunchContexts.Jvm jvm, Address driver, int maxFailures) {}

    private final Plan plan;
    private final Heartbeat heartbeat;
    private final Nodes nodes;
    private final Consumer<ToDriver> driver;
    private final ContainerBooks books;
    private final Map<Request, Deque<ContainerRequest>> asked = new HashMap<>();
    private final Map<ContainerId, Container> containers = new HashMap<>();

    ExecutorPool(Plan plan, Heartbeat heartbeat, Nodes nodes, Consumer<ToDriver> driver) {
        this.plan = plan;
        this.heartbeat = heartbeat;
        this.nodes = nodes;
        this.driver = driver;
        this.books = new ContainerBooks(
                plan.jvm().size().cores(), plan.maxFailures(), () -> TimeUnit.NANOSECONDS.toMillis(System.nanoTime()));
    }

    void request(Demand demand) {
        post(() -> books.demanded(demand));
    }

    void release(String executorId) {
        post(() -> books.released(executorId));
    }

    void close() {
        post(books::close);
    }

    @Override
    public void answered(AllocateResponse response) {
        List<Grant> grants = new ArrayList<>();
        for (Container container : response.getAllocatedContainers()) {
            if (container.getPriority().getPriority() == plan.priority()) {
                containers.put(container.getId(), container);
                grants.add(new Grant(container.getId(), container.getNodeId().getHost()));
            }
        }
        if (!grants.isEmpty()) {
            books.granted(grants).forEach(this::execute);
        }
        for (ContainerStatus status : response.getCompletedContainersStatuses()) {
            ContainerExit exit =
                    new ContainerExit(status.getExitStatus(), requireNonNullElse(status.getDiagnostics(), ""));
            books.exited(status.getContainerId(), exit).forEach(this::execute);
            containers.remove(status.getContainerId());
        }
    }

    @Override
    public boolean awaitsGrants() {
        return books.awaitsGrants();
    }

    private void post(Supplier<List<Command>> event) {
        heartbeat.post(() -> event.get().forEach(this::execute));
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
        } else if (command instanceof Command.Launch launch) {
            nodes.start(
                    requireNonNull(containers.get(launch.container())),
                    () -> plan.contexts().executor(plan.jvm(), plan.driver(), launch.executorId()),
                    onNodeFailure(launch.container()));
        } else if (command instanceof Command.Stop stop) {
            nodes.stop(requireNonNull(containers.get(stop.container())), onNodeFailure(stop.container()));
        } else if (command instanceof Command.Return surplus) {
            containers.remove(surplus.container());
            heartbeat.client().releaseAssignedContainer(surplus.container());
        } else if (command instanceof Command.ReportLost lost) {
            driver.accept(new ToDriver.ExecutorLost(lost.executorId(), lost.reason()));
        } else if (command instanceof Command.Fail fail) {
            driver.accept(new ToDriver.Failed(fail.reason()));
        }
    }

    private Consumer<String> onNodeFailure(ContainerId container) {
        return reason -> post(() -> books.nodeFailed(container, reason));
    }

    private ContainerRequest toYarn(Request request) {
        String[] hosts = request.host().map(host -> new String[] {host}).orElse(null);
        return new ContainerRequest(plan.jvm().size().resource(), hosts, null, Priority.newInstance(plan.priority()));
    }
}
