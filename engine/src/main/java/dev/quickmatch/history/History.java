package dev.quickmatch.history;

import dev.quickmatch.config.Settings;
import dev.quickmatch.config.UiKeys;
import dev.quickmatch.events.Event;
import dev.quickmatch.events.TaskMetrics;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * An application as its events have shown it so far, in bounded memory. One thread at a time; readers change nothing.
 */
public final class History {
    private static final int RETAINED_REMOVED_EXECUTORS = 100;

    /** Failures are listed even when the limit is reached, up to so many more tasks. */
    private static final int ROOM_FOR_FAILURES = 1_000;

    public record Limits(int jobs, int stages, int tasks) {
        public static Limits of(Settings settings) {
            return new Limits(
                    settings.get(UiKeys.RETAINED_JOBS),
                    settings.get(UiKeys.RETAINED_STAGES),
                    // Only the web UI lists single tasks.
                    UiKeys.isServed(settings) ? settings.get(UiKeys.RETAINED_TASKS) : 0);
        }
    }

    public final Event.ApplicationStarted application;
    public final Map<Integer, JobRecord> jobs = new LinkedHashMap<>();
    public final Map<Integer, StageRecord> stages = new LinkedHashMap<>();
    public final Map<String, ExecutorRecord> executors = new LinkedHashMap<>();
    public final StorageRecords storage = new StorageRecords();

    private final Limits limits;
    private final StageDiagnostics diagnostics = new StageDiagnostics();
    private final Map<Long, Event.TaskStarted> running = new HashMap<>();
    private final Deque<String> removedExecutors = new ArrayDeque<>();

    /** The stages that list any tasks, the earliest first. */
    private final Set<StageRecord> listing = new LinkedHashSet<>();

    private int listedTasks;
    private int slots;
    private long latestMillis;
    private boolean ended;

    public History(Event.ApplicationStarted application, Limits limits) {
        this.application = application;
        this.limits = limits;
        this.latestMillis = application.time();
    }

    public long latestMillis() {
        return latestMillis;
    }

    public boolean hasEnded() {
        return ended;
    }

    /** The share of the running jobs' tasks that have succeeded: 0 before the first job, and 1 between jobs. */
    public float progress() {
        List<StageRecord> current = jobs.values().stream()
                .filter(job -> job.end == null)
                .flatMap(job -> job.stages.stream())
                .toList();
        long tasks = current.stream().mapToLong(StageRecord::tasksInRun).sum();
        if (tasks == 0) {
            return jobs.isEmpty() ? 0 : 1;
        }
        return (float) current.stream().mapToLong(StageRecord::doneInRun).sum() / (float) tasks;
    }

    /** The tasks that have ended and are still listed, and then those that run. */
    public Stream<TaskRecord> tasks(StageRecord stage) {
        return Stream.concat(stage.ended.stream(), running(stage));
    }

    public Stream<TaskRecord> running(StageRecord stage) {
        return stage.totals.running == 0
                ? Stream.empty()
                : running.values().stream()
                        .filter(task -> task.stage() == stage.shape.id())
                        .map(task -> new TaskRecord(task, null));
    }

    /** The findings of the stages that have ended, and what the running ones show by now. */
    public List<Finding> findings(long nowMillis) {
        return diagnostics.with(stages.values().stream()
                .filter(stage -> stage.status == StageRecord.Status.ACTIVE)
                .flatMap(stage -> StageDiagnostics.skew(stage, tasks(stage), nowMillis).stream()));
    }

    /** Events about what it has forgotten, or never heard of, are ignored. */
    public void apply(Event event) {
        latestMillis = Math.max(latestMillis, event.time());
        if (event instanceof Event.TaskStarted task) {
            running.put(task.id(), task);
            Optional.ofNullable(stages.get(task.stage())).ifPresent(stage -> taskStarted(stage, task));
            Optional.ofNullable(executors.get(task.executor())).ifPresent(executor -> executor.totals.running++);
        } else if (event instanceof Event.TaskEnded end) {
            taskEnded(end);
        } else if (event instanceof Event.BlockChanged block) {
            storage.change(block);
        } else if (event instanceof Event.RddDropped dropped) {
            storage.drop(dropped.rdd());
        } else if (event instanceof Event.StageStarted start) {
            stageStarted(start);
        } else if (event instanceof Event.StageEnded end) {
            Optional.ofNullable(stages.get(end.id())).ifPresent(stage -> stageEnded(stage, end));
        } else if (event instanceof Event.JobStarted start) {
            jobStarted(start);
        } else if (event instanceof Event.JobEnded end) {
            Optional.ofNullable(jobs.get(end.id())).ifPresent(job -> jobEnded(job, end));
        } else if (event instanceof Event.ExecutorAdded added) {
            executors.put(added.id(), new ExecutorRecord(added));
            slots += added.slots();
        } else if (event instanceof Event.ExecutorRemoved removal) {
            Optional.ofNullable(executors.get(removal.id())).ifPresent(executor -> remove(executor, removal));
        } else if (event instanceof Event.ApplicationEnded end) {
            ended = true;
            endTasks(task -> true, end.time(), Event.Ending.KILLED, "The application ended.");
        }
    }

    private void taskStarted(StageRecord stage, Event.TaskStarted task) {
        stage.taskStarted(task);
        boolean wasDone = stage.succeeded.get(task.partition());
        boolean hadFailed = stage.failed.get(task.partition());
        ExecutorRecord lost = removedExecutors.isEmpty() ? null : executors.get(removedExecutors.getLast());
        if (lost != null && (wasDone || hadFailed)) {
            // The retry of a failure counts only in a job that the loss is known to have hit.
            runningJobOf(stage)
                    .filter(job -> wasDone || job.losses.containsKey(lost))
                    .ifPresent(job -> job.losses.merge(lost, 1, Integer::sum));
        }
        stage.succeeded.clear(task.partition());
        stage.failed.clear(task.partition());
    }

    /** A stage of a job that has ended runs again for a later one. */
    private Optional<JobRecord> runningJobOf(StageRecord stage) {
        return Stream.concat(Stream.ofNullable(jobs.get(stage.job)), jobs.values().stream())
                .filter(job -> job.end == null)
                .findFirst();
    }

    private void jobStarted(Event.JobStarted start) {
        JobRecord job = new JobRecord(start);
        jobs.put(start.id(), job);
        start.stages().forEach(shape -> add(shape, job));
        for (Iterator<JobRecord> oldest = jobs.values().iterator();
                (jobs.size() > limits.jobs() || stages.size() > limits.stages()) && oldest.hasNext(); ) {
            JobRecord old = oldest.next();
            if (old.end != null
                    && old.stages.stream()
                            .allMatch(
                                    stage -> stage.totals.running == 0 && stage.status != StageRecord.Status.ACTIVE)) {
                oldest.remove();
                for (StageRecord stage : old.stages) {
                    stages.remove(stage.shape.id());
                    trim(stage);
                }
            }
        }
    }

    private void add(Event.StageShape shape, JobRecord job) {
        StageRecord stage = new StageRecord(shape, job.start.id());
        job.stages.add(stage);
        stages.put(shape.id(), stage);
        shape.steps().forEach(storage::use);
    }

    private static void jobEnded(JobRecord job, Event.JobEnded end) {
        job.end = end;
        job.stages.stream()
                .filter(stage -> stage.status == StageRecord.Status.PENDING)
                .forEach(stage -> stage.status = StageRecord.Status.SKIPPED);
    }

    private void stageStarted(Event.StageStarted start) {
        if (!stages.containsKey(start.id())) {
            // A forgotten stage is being recomputed, for some running job.
            jobs.values().stream()
                    .filter(job -> job.end == null)
                    .findFirst()
                    .ifPresent(job -> add(
                            new Event.StageShape(
                                    start.id(),
                                    start.callSite(),
                                    start.tasks(),
                                    start.tasks(),
                                    List.of(),
                                    List.of(),
                                    0),
                            job));
        }
        Optional.ofNullable(stages.get(start.id())).ifPresent(stage -> stage.start(start));
    }

    private void stageEnded(StageRecord stage, Event.StageEnded end) {
        stage.status = end.complete() ? StageRecord.Status.COMPLETE : StageRecord.Status.FAILED;
        stage.endMillis = end.time();
        // A later run makes up for a loss, and says nothing new about the program.
        if (stage.runStartMillis == stage.startMillis) {
            diagnostics.examine(stage, slots, end.time());
        }
    }

    private void taskEnded(Event.TaskEnded end) {
        Event.TaskStarted start = running.remove(end.id());
        if (start == null) {
            return;
        }
        Optional.ofNullable(executors.get(start.executor())).ifPresent(executor -> executor.totals.add(end));
        StageRecord stage = stages.get(start.stage());
        if (stage == null) {
            return;
        }
        stage.totals.add(end);
        stage.taskMillis += Math.max(0, end.time() - start.time());
        boolean failed = end.ending() == Event.Ending.FAILED;
        if (end.ending() != Event.Ending.KILLED) {
            (failed ? stage.failed : stage.succeeded).set(start.partition());
        }
        if (failed && stage.error == null) {
            stage.error = end.error();
        }
        if (listedTasks >= limits.tasks()) {
            listing.stream()
                    .filter(other -> other.status != StageRecord.Status.ACTIVE && !other.equals(stage))
                    .findFirst()
                    .ifPresent(this::trim);
        }
        if (!stage.trimmed && listedTasks < (long) limits.tasks() + (failed ? ROOM_FOR_FAILURES : 0)) {
            if (stage.ended.isEmpty()) {
                listing.add(stage);
            }
            stage.ended.add(new TaskRecord(start, end));
            listedTasks++;
        }
    }

    private void trim(StageRecord stage) {
        listing.remove(stage);
        listedTasks -= stage.ended.size();
        stage.dropTasks();
    }

    private void remove(ExecutorRecord executor, Event.ExecutorRemoved removal) {
        running.values().stream()
                .filter(task -> task.executor().equals(removal.id()))
                .flatMap(task -> Stream.ofNullable(stages.get(task.stage())))
                .flatMap(stage -> runningJobOf(stage).stream())
                .forEach(job -> job.losses.putIfAbsent(executor, 0));
        endTasks(
                task -> task.executor().equals(removal.id()),
                removal.time(),
                Event.Ending.FAILED,
                "The executor was lost: " + removal.reason());
        boolean known = executor.removal != null;
        executor.removal = removal;
        if (known) {
            return;
        }
        slots -= executor.added.slots();
        storage.lose(removal.id());
        removedExecutors.add(removal.id());
        if (removedExecutors.size() > RETAINED_REMOVED_EXECUTORS) {
            executors.remove(removedExecutors.remove());
        }
    }

    private void endTasks(Predicate<Event.TaskStarted> which, long millis, Event.Ending ending, String reason) {
        running.values().stream()
                .filter(which)
                .toList()
                .forEach(task -> taskEnded(new Event.TaskEnded(millis, task.id(), ending, reason, TaskMetrics.NONE)));
    }
}
