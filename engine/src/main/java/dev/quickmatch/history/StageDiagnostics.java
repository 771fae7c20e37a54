package dev.quickmatch.history;

import dev.quickmatch.config.Values;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import dev.quickmatch.history.Finding.Kind;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Looks for what is wrong with each stage. Its thresholds are in docs/monitoring.md. */
final class StageDiagnostics {
    /** What costs less is not worth the reader's time. */
    private static final long NOTABLE_MILLIS = 1_000;

    private static final long NOTABLE_BYTES = 4 * Values.MIB;
    private static final int MIN_TASKS_FOR_SKEW = 4;
    private static final int SKEW_FACTOR = 5;
    private static final double HOT_KEY_SHARE = 0.1;
    private static final double NOTABLE_GC_SHARE = 0.2;
    private static final double NOTABLE_REPEATS = 2.99;
    private static final int RETAINED = 1_000;

    private record Subject(Kind kind, String callSite) {}

    /** How often all of an RDD has been computed, and the time of the stages that did it. */
    private record Repeats(double times, long millis) {}

    private final Map<Subject, Finding> found = new LinkedHashMap<>();
    private final Map<Integer, Repeats> repeats = new LinkedHashMap<>();

    List<Finding> with(Stream<Finding> others) {
        Map<Subject, Finding> all = new LinkedHashMap<>(found);
        others.forEach(finding -> all.put(new Subject(finding.kind(), finding.callSite()), finding));
        return List.copyOf(all.values());
    }

    void examine(StageRecord stage, int slots, long nowMillis) {
        Optional<Finding> unsplittable = unsplittable(stage, slots);
        Optional<Finding> skew = skew(stage, stage.ended.stream(), nowMillis).or(() -> spillOfOneKey(stage));
        // Uneven work explains spills and collections, and their own remedies would not help.
        boolean isExplained = skew.isPresent() && stage.totals.shuffleReadBytes > 0;
        // A file that cannot be split explains a slow task better than its keys do.
        Stream.of(
                        unsplittable.or(() -> skew),
                        spill(stage).filter(any -> !isExplained),
                        recomputation(stage),
                        garbage(stage).filter(any -> !isExplained))
                .flatMap(Optional::stream)
                .forEach(finding -> put(found, new Subject(finding.kind(), finding.callSite()), finding));
    }

    static Optional<Finding> skew(StageRecord stage, Stream<TaskRecord> all, long nowMillis) {
        if (stage.done() < Math.max(MIN_TASKS_FOR_SKEW - 1, stage.shape.tasks() / 2)) {
            return Optional.empty();
        }
        List<TaskRecord> tasks =
                all.filter(task -> task.succeeded() || task.end() == null).toList();
        if (tasks.size() < MIN_TASKS_FOR_SKEW) {
            return Optional.empty();
        }
        ToLongFunction<TaskRecord> bytes =
                task -> task.metrics().shuffleReadBytes() + task.metrics().inputBytes();
        ToLongFunction<TaskRecord> millis = task -> task.millis(nowMillis);
        // A slow task that others outlast, such as a new executor's first, has not held the stage up.
        TaskRecord last = Collections.max(
                tasks,
                Comparator.comparingLong((TaskRecord task) -> task.start().time() + task.millis(nowMillis))
                        .thenComparingLong(millis));
        return outlier(
                        Collections.max(tasks, Comparator.comparingLong(bytes)),
                        tasks,
                        bytes,
                        NOTABLE_BYTES,
                        "read",
                        Values::formatBytes)
                .or(() -> outlier(last, tasks, millis, 3 * NOTABLE_MILLIS, "took", StageDiagnostics::seconds))
                .map(problem -> skewed(stage, problem));
    }

    /** For a stage with too few tasks for one to stand out. */
    private static Optional<Finding> spillOfOneKey(StageRecord stage) {
        TaskMetrics.LargestKey key = stage.totals.largestKey;
        return spill(stage)
                .filter(spill -> key != null && 2 * key.records() > stage.totals.keyedRecords)
                .map(spill -> skewed(stage, spill.problem()));
    }

    private static Finding skewed(StageRecord stage, String problem) {
        // While the slow task runs, only the others' keys are known.
        TaskMetrics.LargestKey key = stage.status == StageRecord.Status.COMPLETE ? stage.totals.largestKey : null;
        String share = "";
        String remedy = stage.totals.shuffleReadBytes > 0
                ? "A few keys may hold most records. Combine with reduceByKey or aggregateByKey, add a random part to the hot keys, or broadcast the small side of a join."
                : "The work is spread unevenly. Call repartition before the costly step. If a host is slow, set spark.speculation.";
        if (key != null && key.records() >= HOT_KEY_SHARE * (double) key.ofRecords()) {
            share = " The largest key" + (key.text() == null ? "" : ", " + key.text() + ",") + " holds about "
                    + Math.round(100.0 * (double) key.records() / (double) stage.totals.keyedRecords)
                    + "% of the stage's records.";
        } else if (key != null) {
            share = " No key holds a tenth of its partition's records.";
            remedy =
                    "Look for a few huge values, for keys with one hashCode, and for a partitioner that deals unevenly. If a host is slow, set spark.speculation.";
        }
        return new Finding(Kind.SKEW, origin(stage), stage.job, stage.shape.id(), problem + share, remedy);
    }

    private static Optional<String> outlier(
            TaskRecord worst,
            List<TaskRecord> tasks,
            ToLongFunction<TaskRecord> measure,
            long notable,
            String verb,
            LongFunction<String> format) {
        long most = measure.applyAsLong(worst);
        if (most < notable) {
            return Optional.empty();
        }
        long median = tasks.stream().mapToLong(measure).sorted().toArray()[tasks.size() / 2];
        return most < SKEW_FACTOR * median
                ? Optional.empty()
                : Optional.of("Partition " + worst.start().partition() + " " + verb + " " + format.apply(most)
                        + ", and the median one " + format.apply(median) + ".");
    }

    private static Optional<Finding> spill(StageRecord stage) {
        TaskTotals totals = stage.totals;
        return totals.spillBytes < Math.max(NOTABLE_BYTES, totals.shuffleReadBytes / 2)
                ? Optional.empty()
                : Optional.of(new Finding(
                        Kind.SPILL,
                        origin(stage),
                        stage.job,
                        stage.shape.id(),
                        "Its tables and sorts did not fit in memory, and wrote " + Values.formatBytes(totals.spillBytes)
                                + " to disk.",
                        "Give it more than " + stage.shape.partitions()
                                + (stage.shape.partitions() == 1 ? " partition" : " partitions")
                                + ", or raise the executors' memory."));
    }

    /** Of the RDDs that this stage has computed once too often, the last: caching it covers those before it. */
    private Optional<Finding> recomputation(StageRecord stage) {
        Event.Step last = null;
        Repeats ofLast = new Repeats(0, 0);
        for (Event.Step step : stage.shape.steps()) {
            if (step.repeatable()) {
                Repeats before = repeats.getOrDefault(step.rdd(), new Repeats(0, 0));
                Repeats now = new Repeats(
                        before.times() + (double) stage.done() / stage.shape.partitions(),
                        before.millis() + stage.totals.runMillis);
                put(repeats, step.rdd(), now);
                if (now.times() >= NOTABLE_REPEATS && now.millis() >= NOTABLE_MILLIS) {
                    last = step;
                    ofLast = now;
                }
            }
        }
        return last == null
                ? Optional.empty()
                : Optional.of(new Finding(
                        Kind.RECOMPUTATION,
                        last.callSite(),
                        stage.job,
                        stage.shape.id(),
                        "This RDD was computed " + Math.round(ofLast.times()) + " times, in tasks that took "
                                + seconds(ofLast.millis()) + ".",
                        "Call cache() on it, or persist(StorageLevel.MEMORY_AND_DISK()) if it is large."));
    }

    /** Only if the stage would have ended much sooner with the file's work spread over all slots. */
    private static Optional<Finding> unsplittable(StageRecord stage, int slots) {
        double evenMillis = (double) stage.totals.runMillis / Math.max(1, slots);
        return stage.totals.runMillis < NOTABLE_MILLIS
                ? Optional.empty()
                : stage.ended.stream()
                        .map(TaskRecord::metrics)
                        .filter(task -> task.unsplittableFile() != null
                                && (double) task.runMillis() >= Math.max(NOTABLE_MILLIS, 1.5 * evenMillis))
                        .max(Comparator.comparingLong(TaskMetrics::runMillis))
                        .map(
                                task -> new Finding(
                                        Kind.UNSPLITTABLE_FILE,
                                        origin(stage),
                                        stage.job,
                                        stage.shape.id(),
                                        task.unsplittableFile() + " cannot be split, so one task spent "
                                                + seconds(task.runMillis()) + " on it while other slots were idle.",
                                        "Store it as several files, uncompressed or with bzip2. Or call repartition right after reading it."));
    }

    private static Optional<Finding> garbage(StageRecord stage) {
        TaskTotals totals = stage.totals;
        double share = Math.min(1, (double) totals.gcMillis / (double) Math.max(1, totals.runMillis));
        return totals.gcMillis < 2 * NOTABLE_MILLIS || share < NOTABLE_GC_SHARE
                ? Optional.empty()
                : Optional.of(
                        new Finding(
                                Kind.GARBAGE_COLLECTION,
                                stage.shape.callSite(),
                                stage.job,
                                stage.shape.id(),
                                "Its tasks lost " + seconds(totals.gcMillis) + " to garbage collection, which is "
                                        + Math.round(100 * share) + "% of their time.",
                                "Raise the executors' memory, cache with MEMORY_ONLY_SER, or keep fewer objects alive in the functions."));
    }

    /** The line that made the stage's partitions: a read, or the operation that shuffled. */
    private static String origin(StageRecord stage) {
        return stage.shape.steps().isEmpty()
                ? stage.shape.callSite()
                : stage.shape.steps().get(0).callSite();
    }

    private static String seconds(long millis) {
        return String.format(Locale.ROOT, "%.1f s", (double) millis / 1000);
    }

    /** Forgets the entry that has gone unchanged for longest. */
    private static <K, V> void put(Map<K, V> map, K key, V value) {
        map.remove(key);
        map.put(key, value);
        if (map.size() > RETAINED) {
            map.remove(map.keySet().iterator().next());
        }
    }
}
