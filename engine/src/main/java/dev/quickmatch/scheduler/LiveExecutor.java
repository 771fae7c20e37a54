package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An executor that has registered, as the scheduler sees it. A file in the shared store is a holder without slots. */
final class LiveExecutor {
    final Peer peer;
    final @Nullable String rack;

    /** The attempts that hold its slots, the oldest first. */
    final Set<TaskAttempt> attempts = new LinkedHashSet<>();

    final int slots;

    long tasksTaken;

    /** Its place in the queue of executors that have a free slot. */
    long turn;

    /** Whether it gets no tasks for now. It still serves what it holds. */
    boolean avoided;

    LiveExecutor(Peer peer, @Nullable String rack, int slots) {
        this.peer = peer;
        this.rack = rack;
        this.slots = slots;
    }

    static LiveExecutor stored(Peer file) {
        return new LiveExecutor(file, null, 0);
    }

    boolean isStored() {
        return peer.isStored();
    }

    String id() {
        return peer.executorId();
    }

    String host() {
        return peer.address().host();
    }
}
