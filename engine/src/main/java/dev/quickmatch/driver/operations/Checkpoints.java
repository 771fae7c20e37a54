package dev.quickmatch.driver.operations;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.config.Settings;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.driver.coordination.JobHandle;
import dev.quickmatch.driver.coordination.JobSubmitter;
import dev.quickmatch.driver.coordination.Lifecycle;
import dev.quickmatch.io.CheckpointFolders;
import dev.quickmatch.io.CheckpointInput;
import dev.quickmatch.io.CheckpointOutput;
import dev.quickmatch.io.Committers;
import dev.quickmatch.io.HadoopAccess;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.plan.Input;
import dev.quickmatch.plan.LineageQueries;
import dev.quickmatch.plan.Node;
import dev.quickmatch.plan.Output;
import dev.quickmatch.plan.RddAttributes;
import dev.quickmatch.plan.RddAttributes.Checkpoint;
import dev.quickmatch.storage.CacheLevel;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.hadoop.security.Credentials;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One application's checkpoints: those that the program has asked for, and the jobs that take them. Safe for any
 * thread.
 */
public final class Checkpoints {
    private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);
    private static final CacheLevel LOCAL_CHECKPOINT = new CacheLevel(true, true, false, true, 1);

    private final Settings settings;
    private final JobSubmitter jobs;
    private final SaveJobs saveJobs;
    private final Persistence persistence;
    private final HadoopAccess hadoop;
    private final Lifecycle lifecycle;
    private final boolean otherHosts;

    /** The nodes whose checkpoints are asked for, and not yet taken. Guarded by this. */
    private final Set<Node> pending = Collections.newSetFromMap(new WeakHashMap<>());

    private volatile @Nullable String folder;

    /** {@code otherHosts} says whether executors may run on other machines. */
    public Checkpoints(
            Settings settings,
            JobSubmitter jobs,
            SaveJobs saveJobs,
            Persistence persistence,
            HadoopAccess hadoop,
            Lifecycle lifecycle,
            boolean otherHosts) {
        this.settings = settings;
        this.jobs = jobs;
        this.saveJobs = saveJobs;
        this.persistence = persistence;
        this.hadoop = hadoop;
        this.lifecycle = lifecycle;
        this.otherHosts = otherHosts;
    }

    /** Makes a folder of this application's own under {@code parent}. */
    public void setFolder(@Nullable String parent) {
        try {
            folder = parent == null ? null : CheckpointFolders.make(parent, hadoop.snapshot(), hadoop.fileSystems());
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
        String made = folder;
        if (made != null && made.startsWith("file:") && otherHosts) {
            LOG.warn(
                    "The checkpoint folder {} is on a local disk. Unless every host mounts it, use one on HDFS.", made);
        }
    }

    public @Nullable String folder() {
        return folder;
    }

    synchronized void requestReliable(Node node) {
        if (folder == null) {
            throw Failures.raise("checkpoint needs a folder. Call setCheckpointDir first.");
        }
        if (node.attributes().checkpoint == Checkpoint.NONE) {
            node.attributes().checkpoint = Checkpoint.RELIABLE;
            pending.add(node);
        }
    }

    synchronized void requestLocal(Node node) {
        RddAttributes attributes = node.attributes();
        if (!attributes.checkpointed) {
            attributes.checkpoint = Checkpoint.LOCAL;
            persistence.persist(node, Objects.requireNonNullElse(attributes.level, LOCAL_CHECKPOINT));
            pending.add(node);
        }
    }

    /**
     * Takes the checkpoints nearest to a job's last node. They come before the job, which then reads them: so nothing
     * is computed twice, and the job sees the records that every later one will.
     */
    void takeBefore(Node last) {
        List<Node> due;
        synchronized (this) {
            if (pending.isEmpty()) {
                return;
            }
            due = LineageQueries.nearest(last, pending::contains);
        }
        due.forEach(this::take);
    }

    private void take(Node node) {
        RddAttributes attributes = node.attributes();
        synchronized (attributes) {
            if (attributes.checkpointed) {
                return;
            }
            if (attributes.checkpoint == Checkpoint.RELIABLE) {
                save(node);
            } else if (attributes.level != null) {
                submit(node, new Output.Count()).await();
                node.forgetLineage();
            }
            attributes.checkpointed = attributes.checkpoint == Checkpoint.RELIABLE || attributes.level != null;
        }
        synchronized (this) {
            pending.remove(node);
        }
    }

    private void save(Node node) {
        String own = requireNonNull(folder, "The checkpoint folder was unset before the checkpoint was taken") + "/rdd-"
                + node.id();
        HadoopSettings forReading = hadoop.snapshot();
        HadoopSettings forWriting = Committers.withoutChoice(forReading);
        saveJobs.run(
                new SaveJobs.Target(
                        new CheckpointOutput(node.partitions(), forWriting), own, forWriting, new Credentials(), true),
                node,
                output -> submit(node, output));
        RecordSource source = new CheckpointInput(own, forReading);
        node.restoreFrom(source, Input.of(source, hadoop.fileSystems()));
        node.attributes().checkpointFolder = own;
        if (settings.get(StorageKeys.CLEAN_CHECKPOINTS)) {
            Unreachable.then(node.attributes(), () -> {
                if (!lifecycle.isStopped()) {
                    CheckpointFolders.delete(own, forReading, hadoop.fileSystems());
                }
            });
        }
    }

    private JobHandle submit(Node node, Output output) {
        return jobs.submit(node, output, 0, node.partitions());
    }
}
