package dev.quickmatch.events;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One thing that happened. Times are the driver's, in milliseconds since the epoch.
 *
 * <p>The names of these records and of their components are the format of the {@link EventLog}. New ones may be added,
 * if an old log makes sense without them. Any other change needs a new version, and a way to read the old.
 */
public sealed interface Event {
    long time();

    /** Its settings have their secrets hidden. */
    record ApplicationStarted(
            long time,
            String id,
            String name,
            String user,
            String version,
            String javaVersion,
            Map<String, String> settings)
            implements Event {}

    record ApplicationEnded(long time) implements Event {}

    record ExecutorAdded(
            long time,
            String id,
            String host,
            int port,
            int slots,
            long memoryBytes,
            @Nullable String logUrl) implements Event {}

    record ExecutorRemoved(long time, String id, String reason) implements Event {}

    /** {@code stages} are those that are new with the job, parents first. {@code tags} is null if it has none. */
    record JobStarted(
            long time,
            int id,
            String callSite,
            @Nullable String description,
            @Nullable String group,
            @Nullable Set<String> tags,
            List<StageShape> stages)
            implements Event {}

    record JobEnded(long time, int id, @Nullable String error) implements Event {}

    /** It comes again if a part of the stage is recomputed. */
    record StageStarted(long time, int id, String callSite, int tasks) implements Event {}

    record StageEnded(long time, int id, boolean complete) implements Event {}

    /** {@code stageAttempt} is null in the first attempt of its stage. */
    record TaskStarted(
            long time,
            long id,
            int stage,
            int partition,
            int attempt,
            String executor,
            @Nullable Integer stageAttempt) implements Event {}

    /** It does not come for the tasks of a removed executor. */
    record TaskEnded(
            long time, long id, Ending ending, @Nullable String error, TaskMetrics metrics) implements Event {}

    /** The sizes are zero unless it is {@code present}. */
    record BlockChanged(
            long time, int rdd, int partition, String executor, boolean present, long memoryBytes, long diskBytes)
            implements Event {}

    record RddDropped(long time, int rdd) implements Event {}

    enum Ending {
        SUCCESS,
        FAILED,
        KILLED
    }

    /**
     * What a stage does.
     *
     * @param steps inputs first
     * @param omittedSteps how many more there are, in a very long chain
     */
    record StageShape(
            int id,
            String callSite,
            int tasks,
            int partitions,
            List<Integer> parents,
            List<Step> steps,
            int omittedSteps) {}

    /**
     * One RDD of a stage.
     *
     * @param level null unless it is persisted
     * @param repeatable whether each run of the stage computes it, and caching it would save that
     */
    record Step(
            int rdd,
            String callSite,
            @Nullable String name,
            int partitions,
            @Nullable String level,
            boolean repeatable) {}
}
