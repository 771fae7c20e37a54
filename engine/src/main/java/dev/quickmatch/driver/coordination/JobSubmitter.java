package dev.quickmatch.driver.coordination;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.codec.Codecs;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.StageBuilder;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/**
 * Turns a lineage into a job for the {@link Coordinator}, on the caller's thread, and cancels jobs. Safe for any
 * thread.
 */
public final class JobSubmitter {
    private final SchedulerBackend backend;
    private final StageBuilder stageBuilder;
    private final EventRecorder recorder;
    private final Codecs codecs;
    private final LocalProperties localProperties;
    private final CallSites callSites;
    private final Runnable beforeJob;
    private final AtomicInteger ids = new AtomicInteger();

    /** For each group whose jobs are all to be cancelled, the reason. */
    private final Map<String, String> closedGroups = new ConcurrentHashMap<>();

    /** {@code beforeJob} may refuse a job by throwing. */
    public JobSubmitter(
            SchedulerBackend backend,
            StageBuilder stageBuilder,
            EventRecorder recorder,
            Codecs codecs,
            LocalProperties localProperties,
            CallSites callSites,
            Runnable beforeJob) {
        this.backend = backend;
        this.stageBuilder = stageBuilder;
        this.recorder = recorder;
        this.codecs = codecs;
        this.localProperties = localProperties;
        this.callSites = callSites;
        this.beforeJob = beforeJob;
    }

    /** Starts a job on the partitions from {@code from} up to, but without, {@code to}. */
    public JobHandle submit(Node node, Output output, int from, int to) {
        BitSet partitions = new BitSet();
        partitions.set(from, to);
        return submit(node, output, partitions);
    }

    public JobHandle submit(Node node, Output output, BitSet partitions) {
        beforeJob.run();
        HeapReserve.refill();
        Coordinator coordinator = backend.coordinator();
        Map<String, String> properties = localProperties.current();
        closedFor(properties).ifPresent(reason -> {
            throw Failures.raise("The job was cancelled " + reason);
        });
        String callSite = callSites.current();
        StageBuilder.JobStages stages = partitions.isEmpty() ? null : stageBuilder.build(node, output, callSite);
        JobHandle job = new JobHandle(ids.getAndIncrement(), properties, stages, codecs, coordinator);
        recorder.jobStarted(job, callSite, stages == null ? List.of() : stages.all(), partitions.cardinality());
        if (stages == null) {
            recorder.jobEnded(job.id, job.outcome.join());
        } else {
            backend.prepareFor(stages.inputsByHost());
            coordinator.submit(job, stages.result(), partitions);
            // The group may have been closed while the stages were built.
            closedFor(properties).ifPresent(reason -> cancelJob(job.id, reason));
        }
        AsyncAction.noteJob(job.id);
        return job;
    }

    /** The reason follows "Job N was cancelled". */
    public void cancelJob(int id, String reason) {
        backend.coordinator().cancel(job -> job.id == id, reason);
    }

    /** Cancels the group's running jobs, and every later one. */
    public void closeGroup(String group, String reason) {
        closedGroups.put(group, reason);
        cancel(properties -> group.equals(properties.get(LocalProperties.GROUP)), reason);
    }

    private Optional<String> closedFor(Map<String, String> properties) {
        return Optional.ofNullable(properties.get(LocalProperties.GROUP)).map(closedGroups::get);
    }

    /** Cancels the running jobs whose local properties match. */
    public void cancel(Predicate<Map<String, String>> properties, String reason) {
        backend.coordinator().cancel(job -> properties.test(job.properties), reason);
    }
}
