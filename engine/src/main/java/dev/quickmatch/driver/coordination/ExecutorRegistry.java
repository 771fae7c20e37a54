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
 * The executors that have registered, and their connections. It tells the scheduler and the provider when one comes or
 * goes. Only for the event loop.
 *
 * <p>An executor's end is reported twice, in either order: its connection closes, and its provider says why.
 */
final class ExecutorRegistry {
    private static final Logger LOG = LoggerFactory.getLogger(ExecutorRegistry.class);

    private static final class Entry {
        final Connection<ToExecutor> connection;
        final ToDriver.Register registration;
        CacheStore.Use used = new CacheStore.Use(0, 0);

        Entry(Connection<ToExecutor> connection, ToDriver.Register registration) {
            this.connection = connection;
            this.registration = registration;
        }
    }

    private final Supplier<Scheduler> scheduler;
    private final EventRecorder recorder;
    private final Supplier<ExecutorProvider> provider;
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** Why each lost executor's connection closed, until the provider has said why the executor ended. */
    private final Map<String, String> unexplained = new HashMap<>();

    /** The executors that have ended. An executor's end may be reported before its registration arrives. */
    private final Set<String> ended = new HashSet<>();

    private String lastStartFailure = "";

    /** What every executor is told when it registers. */
    private final List<ToExecutor> messagesOnRegistration = new ArrayList<>();

    ExecutorRegistry(Supplier<Scheduler> scheduler, Supplier<ExecutorProvider> provider, EventRecorder recorder) {
        this.recorder = recorder;
        this.scheduler = scheduler;
        this.provider = provider;
    }

    void register(ToDriver.Register registration, Connection<ToExecutor> connection) {
        String id = registration.executor().executorId();
        if (ended.contains(id)) {
            connection.send(new ToExecutor.Stop());
            return;
        }
        LOG.info("Executor {} is up at {}", id, registration.executor().address());
        recorder.executorAdded(registration, provider.get().uiProxy());
        messagesOnRegistration.forEach(connection::send);
        scheduler.get().executorAdded(registration.executor(), registration.slots());
        provider.get().registered(id);
        // This comes last, so that a registration that an error interrupts can be repeated.
        entries.put(id, new Entry(connection, registration));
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

    /**
     * Replaces an executor that a job has made unusable. That counts against the executor's tasks, but not among the
     * failures that end an application.
     */
    void replace(String id, String reason) {
        if (ended.add(id)) {
            provider.get().retire(id);
            lose(id, reason);
            scheduler.get().lossExplained(id, reason, true);
        }
    }

    void ended(String id, String reason, boolean failed) {
        String disconnectReason = unexplained.remove(id);
        if (disconnectReason != null) {
            LOG.warn("Executor {} has ended: {}", id, reason);
            recorder.executorRemoved(id, reason);
            scheduler.get().lossExplained(id, disconnectReason + "; " + reason, failed);
        } else if (ended.add(id)) {
            lose(id, reason);
            scheduler.get().lossExplained(id, reason, failed);
        }
    }

    private void lose(String id, String reason) {
        Entry lost = entries.remove(id);
        if (lost == null && reason.equals(lastStartFailure)) {
            LOG.info("Executor {} did not start, for the same reason", id);
        } else if (lost == null) {
            lastStartFailure = reason;
            LOG.warn("Executor {} did not start: {}", id, reason);
        } else {
            LOG.warn("Lost executor {}: {}. What it held will be recomputed.", id, reason);
            recorder.executorRemoved(id, reason);
            lost.connection.close();
            scheduler.get().executorLost(id);
        }
    }

    /** Releases an idle executor, which the scheduler has already forgotten. */
    void retire(String id) {
        LOG.info("Executor {} is idle, and is released", id);
        ended.add(id);
        recorder.executorRemoved(id, "It was idle, and was released.");
        provider.get().retire(id);
        send(id, new ToExecutor.Stop());
        entries.remove(id);
    }

    /** Tells every executor to exit. */
    void stopAll() {
        sendToAll(new ToExecutor.Stop());
        entries.clear();
    }

    /** Drops the message if the executor is gone. */
    void send(String id, ToExecutor message) {
        Entry entry = entries.get(id);
        if (entry != null) {
            recorder.sent(id, message);
            entry.connection.send(message);
        }
    }

    void sendToAll(ToExecutor message) {
        entries.values().forEach(entry -> entry.connection.send(message));
    }

    /** The message is kept, and sent to each executor that registers later. */
    void sendToCurrentAndFuture(ToExecutor message) {
        messagesOnRegistration.add(message);
        sendToAll(message);
    }

    void noteUse(String id, CacheStore.Use used) {
        Entry entry = entries.get(id);
        if (entry != null) {
            entry.used = used;
        }
    }

    Map<Peer, Integer> slots() {
        Map<Peer, Integer> slots = new LinkedHashMap<>();
        entries.values().forEach(entry -> slots.put(entry.registration.executor(), entry.registration.slots()));
        return slots;
    }

    List<ExecutorStatus> statuses() {
        return entries.entrySet().stream()
                .map(entry -> new ExecutorStatus(
                        entry.getValue().registration.executor(),
                        scheduler.get().tasksOn(entry.getKey()),
                        entry.getValue().used,
                        entry.getValue().registration.capacity()))
                .toList();
    }
}
