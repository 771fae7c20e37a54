package dev.quickmatch.driver;

import dev.quickmatch.base.HeapReserve;
import dev.quickmatch.codec.LiveProgram;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.Stage;
import dev.quickmatch.plan.StageCutter;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Starts one application's jobs. Safe for any thread. */
public final class Jobs {
    private final Driver driver;
    private final Fleet fleet;
    private final Recorder recorder;
    private final StageCutter cutter;
    private final AtomicInteger ids = new AtomicInteger();

    Jobs(Driver driver, Fleet fleet, Recorder recorder) {
        this.recorder = recorder;
        this.driver = driver;
        this.fleet = fleet;
        this.cutter = new StageCutter(
                driver.isLocal(), LiveProgram.behind(driver.codecs().loader()));
    }

    /** Takes the checkpoints that the job would compute, and then starts it on some of the node's partitions. */
    JobHandle start(Node node, Output output, BitSet partitions) {
        driver.checkRunning();
        HeapReserve.refill();
        LiveClasses.ship(driver);
        driver.persistence().takeCheckpoints(node);
        Coordinator coordinator = fleet.coordinator();
        Map<String, String> properties = driver.localProperties().current();
        String callSite = driver.callSite();
        StageCutter.Cut cut = partitions.isEmpty() ? null : cutter.cut(node, output, callSite);
        JobHandle job = new JobHandle(ids.getAndIncrement(), properties, cut, driver.codecs(), coordinator);
        List<Stage> stages = cut == null ? List.of() : cut.stages();
        coordinator.status().jobSubmitted(job, stages);
        recorder.jobStarted(job, callSite, stages, partitions.cardinality());
        if (cut == null) {
            recorder.jobEnded(job.id, job.outcome.join());
        } else {
            fleet.prepareFor(cut.inputsByHost());
            coordinator.submit(job, cut.result(), partitions);
        }
        AsyncAction.noteJob(job.id);
        return job;
    }

    public void cancelJob(int id, String reason) {
        fleet.coordinator().cancel(job -> job.id == id, reason);
    }

    /** Cancels the running jobs whose local properties match. The reason follows "Job N was cancelled". */
    public void cancel(Predicate<Map<String, String>> properties, String reason) {
        fleet.coordinator().cancel(job -> properties.test(job.properties), reason);
    }

    public StatusBoard status() {
        return fleet.coordinator().status();
    }

    public List<StatusBoard.ExecutorStatus> executors() {
        return fleet.coordinator().executors();
    }
}
