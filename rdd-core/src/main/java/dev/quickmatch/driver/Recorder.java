package dev.quickmatch.driver;

import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Sensitive;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.Version;
import dev.quickmatch.events.Event;
import dev.quickmatch.net.Peer;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.protocol.StageDefinition;
import dev.quickmatch.protocol.Task;
import dev.quickmatch.protocol.TaskOutcome;
import dev.quickmatch.protocol.ToDriver;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.scheduler.Command;
import dev.quickmatch.scheduler.Progress;
import dev.quickmatch.storage.CacheStore;
import dev.quickmatch.ui.Gateway;
import dev.quickmatch.ui.Monitor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Turns what the driver does and hears into the {@link Monitor}'s events. Safe for any thread, except {@link #sent}. */
final class Recorder {
    private static final int MOST_ERROR_CHARS = 4_000;

    private final Monitor monitor;
    private final Settings settings;
    private final boolean on;
    private final Map<Integer, Integer> stageOfRun = new HashMap<>();

    Recorder(Monitor monitor, Settings settings) {
        this.monitor = monitor;
        this.settings = settings;
        this.on = monitor.listens();
    }

    static Event.ApplicationStarted application(Settings settings, String user) {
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
        if (on) {
            List<Event.StageShape> shapes = new ArrayList<>(stages.size());
            for (Stage stage : stages) {
                shapes.add(StageShapes.of(stage, shapes.size() == stages.size() - 1 ? tasks : stage.partitions()));
            }
            monitor.record(new Event.JobStarted(
                    now(),
                    job.id,
                    callSite,
                    job.properties.get(LocalProperties.DESCRIPTION),
                    job.properties.get(LocalProperties.GROUP),
                    shapes));
        }
    }

    void jobEnded(int job, Command outcome) {
        if (on) {
            monitor.record(new Event.JobEnded(
                    now(), job, outcome instanceof Command.JobFailed failed ? shown(failed.message()) : null));
            monitor.clearBar();
        }
    }

    void stageChanged(Command.StageChanged change) {
        if (on) {
            Progress progress = change.progress();
            monitor.record(
                    change.active()
                            ? new Event.StageStarted(now(), change.stage(), change.callSite(), progress.tasks())
                            : new Event.StageEnded(now(), change.stage(), progress.succeeded() >= progress.tasks()));
        }
    }

    /** Only for the event loop. */
    void sent(String executor, ToExecutor message) {
        if (!on) {
            return;
        }
        if (message instanceof ToExecutor.Launch launch) {
            for (StageDefinition stage : launch.stages()) {
                stageOfRun.put(stage.run(), stage.stageId());
            }
            for (Task task : launch.tasks()) {
                monitor.record(new Event.TaskStarted(
                        now(),
                        task.id(),
                        stageOfRun.getOrDefault(task.run(), -1),
                        task.partition(),
                        task.attempt(),
                        executor));
            }
        } else if (message instanceof ToExecutor.ForgetStage forget) {
            stageOfRun.remove(forget.run());
        }
    }

    /** {@code outcome} is the driver's verdict, which may be worse than the executor's. */
    void taskEnded(ToDriver.TaskEnded ended, TaskOutcome outcome) {
        if (on) {
            Event.Ending ending = ended.killed()
                    ? Event.Ending.KILLED
                    : outcome instanceof TaskOutcome.Succeeded ? Event.Ending.SUCCESS : Event.Ending.FAILED;
            monitor.record(new Event.TaskEnded(
                    now(),
                    ended.task(),
                    ending,
                    ending == Event.Ending.FAILED ? shown(error(outcome)) : null,
                    ended.metrics()));
        }
    }

    private static String error(TaskOutcome outcome) {
        if (outcome instanceof TaskOutcome.Threw threw) {
            return threw.failure().trace().stripTrailing();
        } else if (outcome instanceof TaskOutcome.MissedShuffleInput missed) {
            return missed.reason();
        } else if (outcome instanceof TaskOutcome.MissedBlock missed) {
            return missed.reason();
        }
        return outcome instanceof TaskOutcome.Hopeless hopeless
                ? hopeless.reason()
                : "Its result is larger than " + Keys.MAX_RESULT_BYTES.key() + ".";
    }

    void blockChanged(String executor, ToDriver.BlockChanged changed) {
        if (on) {
            CacheStore.Size size = Objects.requireNonNullElse(changed.size(), new CacheStore.Size(0, 0));
            monitor.record(new Event.BlockChanged(
                    now(),
                    changed.block().dataset(),
                    changed.block().partition(),
                    executor,
                    changed.size() != null,
                    size.memoryBytes(),
                    size.diskBytes()));
        }
    }

    void rddDropped(int rdd) {
        if (on) {
            monitor.record(new Event.RddDropped(now(), rdd));
        }
    }

    void executorAdded(ToDriver.Register registration, Optional<Gateway> gateway) {
        if (on) {
            Peer peer = registration.executor();
            monitor.record(new Event.ExecutorAdded(
                    now(),
                    peer.executorId(),
                    peer.address().host(),
                    peer.address().port(),
                    registration.slots(),
                    registration.capacity().heapBytes(),
                    registration.logUrl() == null
                            ? null
                            : gateway.map(Gateway::scheme).orElse("http:") + registration.logUrl()));
        }
    }

    /** It may be called again, with a better reason. */
    void executorRemoved(String executor, String reason) {
        if (on) {
            monitor.record(new Event.ExecutorRemoved(now(), executor, shown(reason)));
        }
    }

    private String shown(String text) {
        String safe = Sensitive.redact(settings, text);
        return safe.length() <= MOST_ERROR_CHARS ? safe : safe.substring(0, MOST_ERROR_CHARS) + "...";
    }

    private static long now() {
        return System.currentTimeMillis();
    }
}
