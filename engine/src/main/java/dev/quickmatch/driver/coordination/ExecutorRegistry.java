package dev.quickmatch.driver.coordination;

import dev.quickmatch.driver.provider.ExecutorProvider;
import dev.quickmatch.net.Connection;
import dev.quickmatch.net.Peer;
import dev.quickmatch.net.Receiver;
import dev.quickmatch.protocol.MemoryAdvice;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Scheduler;
import dev.quickmatch.storage.CacheStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The executors that have registered, and their connections. It keeps the scheduler and the provider of one mind about
 * which there are. Only for the event loop.
 *
 * <p>An executor's end is reported twice, in either order: its connection closes, and its provider says why.
 */
final class ExecutorRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorRegistry.class);

    private static final class Member {
        final Connection<ToExecutor> connection;
        final ToDriver.Register registration;
        CacheStore.Use used = new CacheStore.Use(0, 0);

        Member(Connection<ToExecutor> connection, ToDriver.Register registration) {
            this.connection = connection;
            this.registration = registration;
        }
    }

    private final Supplier<Scheduler> scheduler;
    private final EventRecorder recorder;
    private final Supplier<ExecutorProvider> provider;
    private final Map<String, Member> members = new LinkedHashMap<>();

    /** How each connection ended, until the provider has said why. */
    private final Map<String, String> unexplained = new HashMap<>();

    /** An executor's end may be reported before its registration arrives. */
    private final Set<String> ended = new HashSet<>();

    /** What every executor is told when it registers. */
    private final List<ToExecutor> standingOrders = new ArrayList<>();

    ExecutorRegistry(Supplier<Scheduler> scheduler, Supplier<ExecutorProvider> provider, EventRecorder recorder) {
        this.recorder = recorder;
        this.scheduler = scheduler;
        this.provider = provider;
    }

    void admit(ToDriver.Register registration, Connection<ToExecutor> connection) {
        String id = registration.executor().executorId();
        if (ended.contains(id)) {
            connection.send(new ToExecutor.Stop());
            return;
        }
        LOG.info("Executor {} is up at {}", id, registration.executor().address());
        recorder.executorAdded(registration, provider.get().gateway());
        standingOrders.forEach(connection::send);
        scheduler.get().executorAdded(registration.executor(), registration.slots());
        provider.get().registered(id);
        // Last, so that an admission which is cut short can be repeated.
        members.put(id, new Member(connection, registration));
    }

    void disconnected(String id, String reason) {
        if (reason.equals(Receiver.OUT_OF_MEMORY)) {
            replace(
                    id,
                    "the driver had no memory for its messages. "
                            + MemoryAdvice.DRIVER.heapRemedy("keep less on the driver"));
        } else if (ended.add(id)) {
            lose(id, reason);
            unexplained.put(id, reason);
            provider.get().release(id);
        }
    }

    /** The loss is a job's doing. So it counts against the executor's tasks, but not among the failures that end an application. */
    void replace(String id, String reason) {
        if (ended.add(id)) {
            provider.get().retire(id);
            lose(id, reason);
            scheduler.get().lossExplained(id, reason, true);
        }
    }

    void ended(String id, String reason, boolean failed) {
        String symptom = unexplained.remove(id);
        if (symptom != null) {
            LOG.warn("Executor {} has ended: {}", id, reason);
            recorder.executorRemoved(id, reason);
            scheduler.get().lossExplained(id, symptom + "; " + reason, failed);
        } else if (ended.add(id)) {
            lose(id, reason);
            scheduler.get().lossExplained(id, reason, failed);
        }
    }

    private void lose(String id, String reason) {
        Member lost = members.remove(id);
        if (lost == null) {
            LOG.warn("Executor {} did not start: {}", id, reason);
        } else {
            LOG.warn("Lost executor {}: {}. What it held will be recomputed.", id, reason);
            recorder.executorRemoved(id, reason);
            lost.connection.close();
            scheduler.get().executorLost(id);
        }
    }

    /** The scheduler has already forgotten it. */
    void retire(String id) {
        LOG.info("Executor {} is idle, and is released", id);
        ended.add(id);
        recorder.executorRemoved(id, "It was idle, and was released.");
        provider.get().retire(id);
        send(id, new ToExecutor.Stop());
        members.remove(id);
    }

    /** Tells every executor to exit. */
    void dismiss() {
        sendToAll(new ToExecutor.Stop());
        members.clear();
    }

    /** Drops the message if the executor is gone. */
    void send(String id, ToExecutor message) {
        Member member = members.get(id);
        if (member != null) {
            recorder.sent(id, message);
            member.connection.send(message);
        }
    }

    void sendToAll(ToExecutor message) {
        members.values().forEach(member -> member.connection.send(message));
    }

    /** Tells those that register later too. */
    void sendToAllAlways(ToExecutor message) {
        standingOrders.add(message);
        sendToAll(message);
    }

    void noteUse(String id, CacheStore.Use used) {
        Member member = members.get(id);
        if (member != null) {
            member.used = used;
        }
    }

    Map<Peer, Integer> slots() {
        Map<Peer, Integer> slots = new LinkedHashMap<>();
        members.values().forEach(member -> slots.put(member.registration.executor(), member.registration.slots()));
        return slots;
    }

    List<ExecutorStatus> statuses() {
        return members.entrySet().stream()
                .map(entry -> new ExecutorStatus(
                        entry.getValue().registration.executor(),
                        scheduler.get().tasksOn(entry.getKey()),
                        entry.getValue().used,
                        entry.getValue().registration.capacity()))
                .toList();
    }
}
