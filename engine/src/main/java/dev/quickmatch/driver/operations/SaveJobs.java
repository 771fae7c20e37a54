package dev.quickmatch.driver.operations;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.driver.coordination.JobHandle;
import dev.quickmatch.driver.coordination.Lifecycle;
import dev.quickmatch.io.CommittedSave;
import dev.quickmatch.io.FileSystems;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.RecordSink;
import dev.quickmatch.io.SaveFormat;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.util.ShutdownHookManager;
import org.jspecify.annotations.Nullable;

/**
 * Runs a job that writes files, within Hadoop's commit protocol: it is committed if the job succeeds, and else aborted.
 */
public final class SaveJobs {
    /**
     * What is written, and where.
     *
     * @param folder null if the settings name it
     * @param mustBeNew whether output that exists already is refused
     */
    record Target(
            SaveFormat format,
            @Nullable String folder,
            HadoopSettings settings,
            Credentials credentials,
            boolean mustBeNew) {}

    private final FileSystems fileSystems;
    private final Lifecycle lifecycle;

    public SaveJobs(FileSystems fileSystems, Lifecycle lifecycle) {
        this.fileSystems = fileSystems;
        this.lifecycle = lifecycle;
    }

    /** {@code start} submits a job on all of the node's partitions. */
    void run(Target target, Node node, Function<Output, JobHandle> start) {
        lifecycle.checkRunning();
        try (ExitDelay unused = new ExitDelay()) {
            RecordSink sink = CommittedSave.begin(
                    target.format(),
                    target.folder(),
                    target.settings(),
                    target.credentials(),
                    target.mustBeNew(),
                    fileSystems);
            try {
                await(start.apply(new Output.Save(sink)));
                sink.commit(node.partitions());
            } catch (Exception | Error e) {
                sink.abort();
                throw e;
            }
        } catch (IOException | InterruptedException e) {
            throw Sneaky.rethrow(e);
        }
    }

    private void await(JobHandle job) {
        try {
            job.await();
        } finally {
            // A task that still ran could make its folder again after the output had been cleaned up.
            job.awaitAllTasksEnded();
            lifecycle.awaitIfStopping();
        }
    }

    /**
     * Keeps a JVM that is told to exit alive until the save, which the context's own hook cancels, has cleaned up or
     * committed. Hadoop runs its hooks in turn, so the file systems are still open meanwhile.
     */
    private static final class ExitDelay implements Runnable, AutoCloseable {
        private static final int LONGEST_SECONDS = 30;

        private final CountDownLatch ended = new CountDownLatch(1);

        ExitDelay() {
            try {
                ShutdownHookManager.get()
                        .addShutdownHook(
                                this, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1, LONGEST_SECONDS, TimeUnit.SECONDS);
            } catch (IllegalStateException e) {
                // The program saves in a hook of its own, for which the JVM waits anyway.
            }
        }

        @Override
        public void run() {
            try {
                ended.await();
            } catch (InterruptedException e) {
                // The time is up.
            }
        }

        @Override
        public void close() {
            ended.countDown();
            try {
                ShutdownHookManager.get().removeShutdownHook(this);
            } catch (IllegalStateException e) {
                // The JVM is exiting.
            }
        }
    }
}
