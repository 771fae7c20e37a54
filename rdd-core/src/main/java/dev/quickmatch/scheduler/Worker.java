package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A live executor. */
final class Worker {
    final Peer peer;
    final @Nullable String rack;

    /** What holds its slots, the oldest first. */
    final Set<Attempt> attempts = new LinkedHashSet<>();

    final int slots;

    long tasksTaken;

    /** Its place in the queue of free workers. */
    long turn;

    /** Whether it gets no tasks for now. It still serves what it holds. */
    boolean avoided;

    Worker(Peer peer, @Nullable String rack, int slots) {
        this.peer = peer;
        this.rack = rack;
        this.slots = slots;
    }

    String id() {
        return peer.executorId();
    }

    String host() {
        return peer.address().host();
    }
}
