package dev.quickmatch.yarn.am;

import dev.quickmatch.base.DaemonThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.protocolrecords.AllocateResponse;
import org.apache.hadoop.yarn.api.protocolrecords.RegisterApplicationMasterResponse;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.client.api.AMRMClient.ContainerRequest;
import org.apache.hadoop.yarn.exceptions.YarnException;

/**
 * The one thread that talks to the ResourceManager. It registers, heartbeats and unregisters, and between heartbeats it
 * runs the events that other threads {@link #post}, so the books need no lock.
 */
final class Heartbeat {
    /** Grants arrive only in answer to a heartbeat, so an awaited one is polled for; less often as the wait grows. */
    private static final Duration EAGER = Duration.ofMillis(25);

    private static final Duration IDLE = Duration.ofSeconds(1);
    private static final int WAIT_PER_PAUSE = 20;
    private static final float PROGRESS = 0.1f;

    /** Called on the heartbeat thread. */
    interface Subscriber {
        void answered(AllocateResponse response);

        boolean awaitsGrants();
    }

    private final AMRMClient<ContainerRequest> client = AMRMClient.createAMRMClient();
    private final BlockingQueue<Runnable> inbox = new LinkedBlockingQueue<>();
    private final CompletableFuture<RegisterApplicationMasterResponse> registration = new CompletableFuture<>();
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private final CompletableFuture<Boolean> unregistered = new CompletableFuture<>();
    private final List<Subscriber> subscribers = new ArrayList<>();

    /** @param onBreak told if heartbeats cannot go on; must not block, and must lead to {@link #unregister} */
    void start(Configuration configuration, String host, Consumer<Throwable> onBreak) {
        new DaemonThreads("heartbeat")
                .newThread(() -> run(configuration, host, onBreak))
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

    /** For requests and releases, on the heartbeat thread only. */
    AMRMClient<ContainerRequest> client() {
        return client;
    }

    /** Blocks until the ResourceManager has the outcome. After that it starts no further attempt. */
    void unregister(Outcome last) {
        outcome.complete(last);
        post(() -> {});
        unregistered.join();
    }

    private void run(Configuration configuration, String host, Consumer<Throwable> onBreak) {
        try {
            client.init(configuration);
            client.start();
            registration.complete(client.registerApplicationMaster(host, -1, ""));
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
            client.unregisterApplicationMaster(last.status(), last.diagnostics(), "");
            unregistered.complete(true);
        } catch (Throwable e) {
            unregistered.completeExceptionally(e);
        }
    }

    private void beatUntilOutcome() throws IOException, YarnException, InterruptedException {
        long lastEventNanos = System.nanoTime();
        while (!outcome.isDone()) {
            AllocateResponse response = client.allocate(PROGRESS);
            subscribers.forEach(subscriber -> subscriber.answered(response));
            Runnable event = inbox.poll(pauseNanos(System.nanoTime() - lastEventNanos), TimeUnit.NANOSECONDS);
            if (event != null || !response.getCompletedContainersStatuses().isEmpty()) {
                lastEventNanos = System.nanoTime();
            }
            for (; event != null; event = inbox.poll()) {
                event.run();
            }
        }
    }

    private long pauseNanos(long waitedNanos) {
        if (subscribers.stream().noneMatch(Subscriber::awaitsGrants)) {
            return IDLE.toNanos();
        }
        return Math.min(IDLE.toNanos(), Math.max(EAGER.toNanos(), waitedNanos / WAIT_PER_PAUSE));
    }
}
