package dev.quickmatch.history;

/**
 * Something that makes the program slower than it need be.
 *
 * @param callSite the program's line to change
 * @param stageId the latest stage that showed it
 */
public record Finding(Kind kind, String callSite, int jobId, int stageId, String problem, String remedy) {
    public enum Kind {
        SKEW,
        SPILL,
        RECOMPUTATION,
        UNSPLITTABLE_FILE,
        GARBAGE_COLLECTION
    }
}
