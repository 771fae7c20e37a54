package org.apache.spark;

import dev.quickmatch.codec.closure.Stateless;
import dev.quickmatch.driver.coordination.BroadcastHandle;
import dev.quickmatch.memory.ExcludedFromSize;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** The engine's broadcast, under the API's type. */
final class EngineBroadcast<T extends @Nullable Object> extends Broadcast<T> implements Stateless, ExcludedFromSize {
    private static final long serialVersionUID = 1L;

    private final BroadcastHandle<T> handle;

    EngineBroadcast(BroadcastHandle<T> handle) {
        super(handle.id());
        this.handle = handle;
    }

    @Override
    public T value() {
        return handle.value();
    }

    @Override
    public void unpersist(boolean blocking) {
        handle.unpersist();
    }

    @Override
    public void destroy(boolean blocking) {
        handle.destroy();
    }
}
