package dev.quickmatch.driver.coordination;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.base.Failures;
import dev.quickmatch.base.Unreachable;
import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.executor.RunningTaskContext;
import dev.quickmatch.memory.ExcludedFromSize;
import dev.quickmatch.protocol.ToExecutor;
import dev.quickmatch.storage.BroadcastStore;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A broadcast. On the driver it holds the value; a copy in a task holds only the id, and asks its executor. */
public final class BroadcastHandle<T extends @Nullable Object> implements Serializable, Stateless, ExcludedFromSize {
    private static final long serialVersionUID = 1L;

    private record Owner(long id, SharedPieces pieces, Coordinator coordinator) {
        void unpersist() {
            pieces.forgetHolders(id);
            coordinator.tellExecutors(new ToExecutor.DropBroadcast(id));
        }

        void destroy() {
            pieces.remove(id);
            unpersist();
        }
    }

    private final long id;
    private final transient @Nullable Owner owner;
    private transient volatile @Nullable Object value;
    private transient volatile boolean destroyed;

    /** Set when a task deserialises the handle, so that threads which the task starts can use it too. */
    private transient @Nullable BroadcastStore store;

    private BroadcastHandle(long id, T value, Owner owner) {
        this.id = id;
        this.value = value;
        this.owner = owner;
    }

    /** Serialises the value now. */
    public static <T extends @Nullable Object> BroadcastHandle<T> of(
            T value, SharedPieces pieces, Coordinator coordinator) {
        long id = pieces.addBroadcast(value);
        Owner owner = new Owner(id, pieces, coordinator);
        BroadcastHandle<T> handle = new BroadcastHandle<>(id, value, owner);
        Unreachable.then(handle, owner::destroy);
        return handle;
    }

    public long id() {
        return id;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // It is the T that was broadcast, which may be null.
    public T value() {
        Object known = value;
        return (T) (known != null ? known : load());
    }

    private @Nullable Object load() {
        checkUsable();
        if (owner == null) {
            BroadcastStore source = store != null ? store : RunningTaskContext.currentBroadcasts();
            value = requireNonNull(source, () -> "A copy of " + this + " can be read only in a task")
                    .value(id);
        }
        return value;
    }

    /** Drops the executors' copies. No task that starts later sees an old one. */
    public void unpersist() {
        onDriver().unpersist();
    }

    /** Drops every copy, the driver's too. */
    public void destroy() {
        onDriver().destroy();
        destroyed = true;
        value = null;
    }

    @Override
    public String toString() {
        return "Broadcast(" + id + ")";
    }

    private Owner onDriver() {
        checkUsable();
        return requireNonNull(owner, "Only the driver can unpersist or destroy a broadcast");
    }

    private void checkUsable() {
        if (destroyed) {
            throw Failures.raise(this + " was used after it was destroyed");
        }
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        store = RunningTaskContext.currentBroadcasts();
    }
}
