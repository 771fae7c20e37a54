package dev.quickmatch.net;

/** An executor, and where it serves its blocks. */
public record Peer(String executorId, Address address) {}
