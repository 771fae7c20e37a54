package dev.quickmatch.driver;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Sneaky;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.config.Keys;
import dev.quickmatch.config.Master;
import dev.quickmatch.config.StorageKeys;
import dev.quickmatch.io.CheckpointFolders;
import dev.quickmatch.io.CheckpointInput;
import dev.quickmatch.io.HadoopSettings;
import dev.quickmatch.io.RecordSource;
import dev.quickmatch.plan.Ancestry;
import dev.quickmatch.plan.Marks;
import dev.quickmatch.plan.Marks.Checkpoint;
import dev.quickmatch.plan.Node;
import dev.quickmatch.storage.Level;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One application's cached datasets and checkpoints. Safe for any thread. */
public final class Persistence {
    private static final Logger LOG = LoggerFactory.getLogger(Persistence.class);
    private static final Level LOCAL_CHECKPOINT = new Level(true, true, false, true, 1);

    private final Driver driver;
    private final Coordinator coordinator;

    /** Both are guarded by this. */
    private final Set<Node> persisted = Collections.newSetFromMap(new WeakHashMap<>());

    private final Set<Node> toCheckpoint = Collections.newSetFromMap(new WeakHashMap<>());

    private volatile @Nullable String folder;

    Persistence(Driver driver, Coordinator coordinator) {
        this.driver = driver;
        this.coordinator = coordinator;
    }

    /** The partitions are cached from now on, until nothing can need them. */
    public synchronized void persist(Dataset data, Level wanted) {
        Marks marks = data.node.marks();
        Level old = marks.level;
        boolean local = marks.checkpoint == Checkpoint.LOCAL;
        Level level = local ? wanted.withDisk() : wanted;
        if (old != null && !old.equals(level) && !local) {
            throw new UnsupportedOperationException(data + " is persisted as " + old.description()
                    + ". Unpersist it before choosing another storage level.");
        }
        if (!level.keepsAnything()) {
            return;
        }
        marks.level = level;
        int id = data.id();
        coordinator.tell(scheduler -> scheduler.persist(id, level));
        if (persisted.add(data.node)) {
            Coordinator cleaner = coordinator;
            Unreachable.then(marks, () -> cleaner.unpersist(id));
        }
    }

    public synchronized void unpersist(Dataset data) {
        data.node.marks().level = null;
        persisted.remove(data.node);
        coordinator.unpersist(data.id());
    }

    public synchronized List<Dataset> persisted() {
        return persisted.stream().map(node -> new Dataset(driver, node)).toList();
    }

    /** Makes a folder of this application's own under it. */
    public void setCheckpointFolder(@Nullable String parent) {
        try {
            folder = parent == null
                    ? null
                    : CheckpointFolders.make(
                            parent, HadoopSettings.of(driver.hadoopConfiguration()), driver.fileSystems());
        } catch (IOException e) {
            throw Sneaky.rethrow(e);
        }
        String made = folder;
        if (made != null && made.startsWith("file:") && driver.settings().get(Keys.MASTER) instanceof Master.Yarn) {
            LOG.warn(
                    "The checkpoint folder {} is on a local disk. Unless every host mounts it, use one on HDFS.", made);
        }
    }

    public @Nullable String checkpointFolder() {
        return folder;
    }

    public synchronized void checkpoint(Dataset data) {
        if (folder == null) {
            throw Sneaky.rethrow(new SparkException("checkpoint needs a folder. Call setCheckpointDir first."));
        }
        if (data.node.marks().checkpoint == Checkpoint.NONE) {
            data.node.marks().checkpoint = Checkpoint.RELIABLE;
            toCheckpoint.add(data.node);
        }
    }

    public synchronized void localCheckpoint(Dataset data) {
        Marks marks = data.node.marks();
        if (!marks.checkpointed) {
            marks.checkpoint = Checkpoint.LOCAL;
            persist(data, Objects.requireNonNullElse(marks.level, LOCAL_CHECKPOINT));
            toCheckpoint.add(data.node);
        }
    }

    /**
     * Takes the checkpoints nearest to a job's last node. They come before the job, which then reads them: so nothing
     * is computed twice, and the job sees the records that every later one will.
     */
    void takeCheckpoints(Node last) {
        List<Node> due;
        synchronized (this) {
            if (toCheckpoint.isEmpty()) {
                return;
            }
            due = Ancestry.nearest(last, toCheckpoint::contains);
        }
        for (Node node : due) {
            // The checkpoint's own job comes back here, and finds this node first.
            if (!Thread.holdsLock(node.marks())) {
                take(node);
            }
        }
    }

    private void take(Node node) {
        Marks marks = node.marks();
        synchronized (marks) {
            if (marks.checkpointed) {
                return;
            }
            Dataset data = new Dataset(driver, node);
            if (marks.checkpoint == Checkpoint.RELIABLE) {
                save(data);
            } else if (marks.level != null) {
                Actions.count(data);
                node.forgetLineage();
            }
            marks.checkpointed = marks.checkpoint == Checkpoint.RELIABLE || marks.level != null;
        }
        synchronized (this) {
            toCheckpoint.remove(node);
        }
    }

    private void save(Dataset data) {
        String own = requireNonNull(folder, "The checkpoint folder was unset before the checkpoint was taken") + "/rdd-"
                + data.id();
        HadoopSettings settings = HadoopSettings.of(driver.hadoopConfiguration());
        Saves.checkpoint(data, own);
        RecordSource source = new CheckpointInput(own, settings);
        data.node.restoreFrom(source, Sources.inputsOf(source, driver));
        data.node.marks().checkpointFolder = own;
        if (driver.settings().get(StorageKeys.CLEAN_CHECKPOINTS)) {
            Driver owner = driver;
            Unreachable.then(data.node.marks(), () -> {
                if (!owner.isStopped()) {
                    CheckpointFolders.delete(own, settings, owner.fileSystems());
                }
            });
        }
    }
}
