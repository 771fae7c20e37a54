package dev.quickmatch.scheduler;

import java.util.Map;

/** An action in progress: some partitions of a result stage. */
final class Job {
    final int id;
    final Map<String, String> properties;
    long resultBytes;

    /** Whether something was lost while it ran, or it recomputed what was lost before. */
    boolean recovered;

    Job(int id, Map<String, String> properties) {
        this.id = id;
        this.properties = properties;
    }
}
