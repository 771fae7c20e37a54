package org.apache.spark.broadcast;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import scala.reflect.ClassTag;

/** A read-only value that functions can capture cheaply: each executor fetches it once, on first use. */
public abstract class Broadcast<T extends @Nullable Object> implements Serializable {
    private static final long serialVersionUID = 1L;

    private final long id;

    protected Broadcast(long id) {
        this.id = id;
    }

    /** The class tag is not needed. */
    public Broadcast(long id, ClassTag<T> tag) {
        this(id);
    }

    public long id() {
        return id;
    }

    public abstract T value();

    /** Drops the executors' copies. They fetch it again if it is used again. */
    public void unpersist() {
        unpersist(false);
    }

    /** No task that starts after this call sees an old copy, whether or not it is {@code blocking}. */
    public abstract void unpersist(boolean blocking);

    /** Drops every copy, the driver's too. The broadcast cannot be used afterwards. */
    public void destroy() {
        destroy(false);
    }

    public abstract void destroy(boolean blocking);

    @Override
    public String toString() {
        return "Broadcast(" + id + ")";
    }
}
