package dev.quickmatch.driver.coordination;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Redaction;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Version;
import dev.quickmatch.events.Event;
import dev.quickmatch.history.LiveHistory;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Command;
import dev.quickmatch.storage.BlockId;
import dev.quickmatch.storage.CacheStore;
import dev.quickmatch.ui.UiProxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Turns what the driver does and hears into the events of its {@link LiveHistory}. Safe for any thread, except
 * {@link #sent}.
 */
public final class EventRecorder {
    /** In place of an executor's id, as the holder of a cached partition. */
    static final String SHARED_STORE = "shared store";

    private static final int MAX_ERROR_CHARS = 4_000;

    private record StageAttempt(int stage, int attempt) {
        static final StageAttempt UNKNOWN = new StageAttempt(-1, 0);
    }

    private final LiveHistory history;
    private final Runnable afterJob;
    private final Settings settings;

    private final Map<Integer, StageAttempt> stageOfRun = new HashMap<>();

    /** {@code afterJob} runs when a job has ended, before the program hears of that. */
    public EventRecorder(LiveHistory history, Runnable afterJob, Settings settings) {
        this.history = history;
        this.afterJob = afterJob;
        this.settings = settings;
    }

    public static Event.ApplicationStarted application(Settings settings, String user) {
        Map<String, String> shown = settings.displayed();
        return new Event.ApplicationStarted(
                now(),
                settings.get(Keys.APP_ID),
                settings.get(Keys.APP_NAME),
                user,
                Version.quickmatch(),
                System.getProperty("java.version"),
                shown);
    }

    /** {@code stages} end with the result's, of which the job runs {@code tasks}. */
    void jobStarted(JobHandle job, String callSite, List<Stage> stages, int tasks) {
        List<Event.StageShape> shapes = new ArrayList<>(stages.size());
        for (Stage stage : stages) {
            shapes.add(StageShapes.of(stage, shapes.size() == stages.size() - 1 ? tasks : stage.partitions()));
        }
        Set<String> tags = LocalProperties.tagsOf(job.properties);
        history.record(
                new Event.JobStarted(
                        now(),
                        job.id,
                        callSite,
                        job.properties.get(LocalProperties.DESCRIPTION),
                        job.properties.get(LocalProperties.GROUP),
                        tags.isEmpty() ? null : tags,
                        shapes),
                job.properties);
    }

    void jobEnded(int job, Command outcome) {
        history.record(new Event.JobEnded(
                now(), job, outcome instanceof Command.JobFailed failed ? shown(failed.message()) : null));
        afterJob.run();
    }

    void stageStarted(Command.StageStarted start) {
        history.record(new Event.StageStarted(now(), start.stage(), start.callSite(), start.tasks()));
    }

    void stageEnded(Command.StageEnded end) {
        history.record(new Event.StageEnded(now(), end.stage(), end.complete()));
    }

    /** Only for the event loop. */
    void sent(String executor, ToExecutor message) {

        if (message instanceof ToExecutor.Launch launch) {
            for (StageDefinition stage : launch.stages()) {
                stageOfRun.put(stage.run(), new StageAttempt(stage.stageId(), stage.stageAttempt()));
            }
            for (Task task : launch.tasks()) {
                StageAttempt stage = stageOfRun.getOrDefault(task.run(), StageAttempt.UNKNOWN);
                history.record(new Event.TaskStarted(
                        now(),
                        task.id(),
                        stage.stage(),
                        task.partition(),
                        task.attempt(),
                        executor,
                        stage.attempt() == 0 ? null : stage.attempt()));
            }
        } else if (message instanceof ToExecutor.ForgetStage forget) {
            stageOfRun.remove(forget.run());
        }
    }

    /**
     * {@code outcome} may be a failure though the executor reported a success, since the driver checks a map task's
     * keys.
     */
    void taskEnded(ToDriver.TaskEnded ended, TaskOutcome outcome) {
        Event.Ending ending = ended.killed()
                ? Event.Ending.KILLED
                : outcome instanceof TaskOutcome.Succeeded ? Event.Ending.SUCCESS : Event.Ending.FAILED;
        history.record(new Event.TaskEnded(
                now(),
                ended.task(),
                ending,
                ending == Event.Ending.FAILED ? shown(error(outcome)) : null,
                ended.metrics()));
    }

    private static String error(TaskOutcome outcome) {
        if (outcome instanceof TaskOutcome.Threw threw) {
            return threw.failure().trace().stripTrailing();
        } else if (outcome instanceof TaskOutcome.MissedShuffleInput missed) {
            return missed.reason();
        } else if (outcome instanceof TaskOutcome.MissedBlock missed) {
            return missed.reason();
        }
        return outcome instanceof TaskOutcome.Fatal fatal
                ? fatal.reason()
                : "Its result is larger than " + Keys.MAX_RESULT_BYTES.key() + ".";
    }

    /** {@code held} is null if the block has left. */
    void blockChanged(String executor, BlockId block, CacheStore.@Nullable Size held) {
        CacheStore.Size size = Objects.requireNonNullElse(held, new CacheStore.Size(0, 0));
        history.record(new Event.BlockChanged(
                now(), block.rdd(), block.partition(), executor, held != null, size.memoryBytes(), size.diskBytes()));
    }

    void rddDropped(int rdd) {
        history.record(new Event.RddDropped(now(), rdd));
    }

    void executorAdded(ToDriver.Register registration, Optional<UiProxy> uiProxy) {
        Peer peer = registration.executor();
        history.record(new Event.ExecutorAdded(
                now(),
                peer.executorId(),
                peer.address().host(),
                peer.address().port(),
                registration.slots(),
                registration.capacity().heapBytes(),
                registration.logUrl() == null
                        ? null
                        : uiProxy.map(UiProxy::scheme).orElse("http:") + registration.logUrl()));
    }

    /** May be called again for the same executor, with a better reason. */
    void executorRemoved(String executor, String reason) {
        history.record(new Event.ExecutorRemoved(now(), executor, shown(reason)));
    }

    private String shown(String text) {
        return Redaction.redact(settings, text, MAX_ERROR_CHARS);
    }

    private static long now() {
        return System.currentTimeMillis();
    }
}
