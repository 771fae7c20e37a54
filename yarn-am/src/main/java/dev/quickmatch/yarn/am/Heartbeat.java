package dev.quickmatch.yarn.am;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.MonotonicClock;
import java.io.IOException;
import java.security.PrivilegedAction;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterResponse;
import org.apache.hadoop.yarn.api.records.Container;
import org.apache.hadoop.yarn.api.records.ContainerId;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.exceptions.YarnException;

/**
 * The one thread that talks to the ResourceManager. It registers, heartbeats and unregisters, and between heartbeats it
 * runs the events that other threads {@link #post}, so the {@link ContainerAllocator} needs no lock.
 *
 * <p>While a ResourceManager restarts, YARN's client blocks this thread. It then registers again, and repeats the open
 * requests and the blacklist.
 */
final class Heartbeat {
    /** News comes only in answer to a heartbeat, so what is awaited is polled for; less often as the wait grows. */
    private static final Duration EAGER = Duration.ofMillis(25);

    private static final Duration IDLE = Duration.ofSeconds(1);
    private static final int WAIT_PER_PAUSE = 20;

    /** Called on the heartbeat thread. */
    interface Subscriber {
        void answered(AllocateResponse response);

        /** When its latest wait for the ResourceManager began, by {@link MonotonicClock}; empty if it awaits nothing. */
        OptionalLong awaitsSinceMillis();
    }

    private final AMRMClient<ContainerRequest> client = AMRMClient.createAMRMClient();
    private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
    private final CompletableFuture<RegisterApplicationMasterResponse> registration = new CompletableFuture<>();
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private final CompletableFuture<Boolean> unregistered = new CompletableFuture<>();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Map<ContainerId, Container> inherited = new LinkedHashMap<>();
    private volatile float progress;
    private volatile String trackingUrl = "";

    /** @param onBreak told if heartbeats cannot go on; must not block, and must lead to {@link #unregister} */
    void start(UserGroupInformation owner, Configuration configuration, String host, Consumer<Throwable> onBreak) {
        new DaemonThreads("heartbeat")
                .newThread(() -> owner.doAs((PrivilegedAction<Boolean>) () -> {
                    run(configuration, host, onBreak);
                    return true;
                }))
                .start();
    }

    RegisterApplicationMasterResponse awaitRegistration() {
        return registration.join();
    }

    /** Runs an event on the heartbeat thread. A heartbeat follows at once, to carry whatever it asked for. */
    void post(Runnable event) {
        inbox.add(event);
    }

    void subscribe(Subscriber subscriber) {
        post(() -> subscribers.add(subscriber));
    }

    /** For the next heartbeat to carry. */
    void setProgress(float share) {
        progress = share;
    }

    /** The containers that earlier attempts left running. On the heartbeat thread only. */
    List<Container> takeInherited() {
        List<Container> containers = List.copyOf(inherited.values());
        inherited.clear();
        return containers;
    }

    /** For requests and releases, on the heartbeat thread only. */
    AMRMClient<ContainerRequest> client() {
        return client;
    }

    /** Blocks until the ResourceManager has the outcome. After that it starts no further attempt. */
    void unregister(Outcome last, String finalTrackingUrl) {
        trackingUrl = finalTrackingUrl;
        outcome.complete(last);
        post(() -> {});
        unregistered.join();
    }

    private void run(Configuration configuration, String host, Consumer<Throwable> onBreak) {
        try {
            client.init(configuration);
            client.start();
            RegisterApplicationMasterResponse registered = client.registerApplicationMaster(host, -1, "");
            inherit(registered.getContainersFromPreviousAttempts());
            registration.complete(registered);
            beatUntilOutcome();
        } catch (Throwable e) {
            onBreak.accept(e);
            registration.completeExceptionally(e);
            if (e instanceof IOException) {
                // The client has already retried for as long as the cluster allows.
                unregistered.completeExceptionally(e);
                return;
            }
        }
        try {
            Outcome last = outcome.join();
            client.unregisterApplicationMaster(last.status(), last.diagnostics(), trackingUrl);
            unregistered.complete(true);
        } catch (Throwable e) {
            unregistered.completeExceptionally(e);
        }
    }

    private void inherit(List<Container> containers) {
        containers.forEach(container -> inherited.put(container.getId(), container));
    }

    private void beatUntilOutcome() throws IOException, YarnException, InterruptedException {
        while (!outcome.isDone()) {
            AllocateResponse response = client.allocate(progress);
            inherit(response.getContainersFromPreviousAttempts());
            response.getCompletedContainersStatuses().forEach(status -> inherited.remove(status.getContainerId()));
            subscribers.forEach(subscriber -> subscriber.answered(response));
            for (Runnable event = inbox.poll(pauseMillis(), TimeUnit.MILLISECONDS);
                    event != null;
                    event = inbox.poll()) {
                event.run();
            }
        }
    }

    private long pauseMillis() {
        return subscribers.stream()
                .flatMapToLong(subscriber -> subscriber.awaitsSinceMillis().stream())
                .map(sinceMillis ->
                        Math.max(EAGER.toMillis(), (MonotonicClock.nowMillis() - sinceMillis) / WAIT_PER_PAUSE))
                .reduce(IDLE.toMillis(), Math::min);
    }
}
