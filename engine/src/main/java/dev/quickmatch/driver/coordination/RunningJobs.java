package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.protocol.Failure;
import dev.quickmatch.scheduler.Command;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The jobs whose callers still wait for something: it hands them their results, updates and ends. Only for the event
 * loop.
 */
final class RunningJobs {
    private final Map<Integer, JobHandle> jobs = new HashMap<>();
    private final UserCodeRunner userCode;

    private final EventRecorder recorder;
    private final Consumer<Runnable> loop;
    private final BiConsumer<Integer, String> cancelTasks;

    RunningJobs(
            UserCodeRunner userCode,
            EventRecorder recorder,
            Consumer<Runnable> loop,
            BiConsumer<Integer, String> cancelTasks) {
        this.userCode = userCode;

        this.recorder = recorder;
        this.loop = loop;
        this.cancelTasks = cancelTasks;
    }

    void add(JobHandle job) {
        jobs.put(job.id, job);
    }

    void result(Command.Result result) {
        JobHandle job = job(result.job());
        if (job.abort == null && hasRoom(job, result.chunks())) {
            job.results.put(result.partition(), result.chunks());
        }
    }

    void accumulate(Command.Accumulate accumulate) {
        List<JobHandle> concerned = accumulate.jobs().stream()
                .map(jobs::get)
                .filter(Objects::nonNull)
                .toList();
        userCode.merge(concerned.isEmpty() ? null : concerned.get(0), accumulate.updates(), failure -> {
            String message = "Job aborted, because an accumulator's merge threw on the driver: " + failure.summary();
            // The job's end may be ahead in the loop's queue, and must not count as a success.
            concerned.forEach(job -> job.failedMerge = new Command.JobFailed(job.id, message, failure));
            loop.accept(() -> concerned.forEach(job -> abort(job, message, failure)));
        });
        concerned.forEach(job -> hasRoom(job, accumulate.updates()));
    }

    /** Counts the received bytes. If the heap has no room for them, aborts the job and returns false. */
    private boolean hasRoom(JobHandle job, List<byte[]> received) {
        for (byte[] chunk : received) {
            job.receivedBytes.addAndGet(chunk.length);
        }
        if (!job.isLarge() || HeapReserve.hasRoom()) {
            return true;
        }
        job.results.clear();
        abort(job, "Job aborted: " + JobHandle.noRoom(), null);
        return false;
    }

    /** The scheduler has ended the job. Its caller is told once the job's accumulator updates are merged. */
    void ended(int id, Command outcome) {
        JobHandle job = job(id);
        job.endedInScheduler = true;
        if (job.cancelled || !userCode.afterMerges(job, () -> loop.accept(() -> finish(job, outcome)))) {
            finish(job, outcome);
        }
    }

    void allTasksEnded(int id) {
        JobHandle job = job(id);
        job.allTasksEnded.complete(true);
        forgetIfDone(job);
    }

    /** The reason follows "Job N was cancelled". The job then waits for no merge, since one may never return. */
    void cancel(Predicate<JobHandle> wanted, String reason) {
        for (JobHandle job : jobs.values().stream().filter(wanted).toList()) {
            job.cancelled = true;
            Command.JobFailed failure = abort(job, "Job " + job.id + " was cancelled " + reason, null);
            if (job.endedInScheduler) {
                finish(job, failure);
            }
        }
    }

    /** Returns the job's failure, which is the first that it was given. */
    private Command.JobFailed abort(JobHandle job, String message, @Nullable Failure cause) {
        if (job.abort == null) {
            cancelTasks.accept(job.id, message);
            job.abort = new Command.JobFailed(job.id, message, cause);
        }
        return job.abort;
    }

    /** Fails every job at once, for when the scheduler will not report their ends. */
    void failAll(String message, @Nullable Failure cause) {
        for (JobHandle job : List.copyOf(jobs.values())) {
            finish(job, new Command.JobFailed(job.id, message, cause));
            job.allTasksEnded.complete(true);
        }
        jobs.clear();
    }

    private void finish(JobHandle job, Command ofTasks) {
        if (job.outcome.isDone()) {
            return;
        }
        Command outcome = job.abort != null ? job.abort : Objects.requireNonNullElse(job.failedMerge, ofTasks);
        if (!(outcome instanceof Command.JobSucceeded)) {
            job.results.clear();
        }

        recorder.jobEnded(job.id, outcome);
        job.outcome.complete(outcome);
        forgetIfDone(job);
    }

    private void forgetIfDone(JobHandle job) {
        if (job.outcome.isDone() && job.allTasksEnded.isDone()) {
            jobs.remove(job.id);
        }
    }

    private JobHandle job(int id) {
        return requireNonNull(jobs.get(id));
    }
}
