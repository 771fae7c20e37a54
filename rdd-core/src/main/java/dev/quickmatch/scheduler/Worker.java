package dev.quickmatch.scheduler;

import dev.quickmatch.net.Peer;
import org.jspecify.annotations.Nullable;

/** A live executor. */
final class Worker {
    final Peer peer;
    final @Nullable String rack;
    int freeSlots;

    Worker(Peer peer, @Nullable String rack, int slots) {
        this.peer = peer;
        this.rack = rack;
        this.freeSlots = slots;
    }

    String id() {
        return peer.executorId();
    }

    String host() {
        return peer.address().host();
    }
}
