package dev.quickmatch.driver.coordination;

import dev.quickmatch.net.Peer;
import dev.quickmatch.storage.CacheStore;

/** A live executor at one moment, with the memory that its cache uses and may use. */
public record ExecutorStatus(Peer peer, int runningTasks, CacheStore.Use used, CacheStore.Use capacity) {}
