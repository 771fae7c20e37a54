package dev.quickmatch.pipeline;

import java.util.Iterator;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The loop of a fused stage. A template of {@link ClassCopies}. */
final class PushLoop implements Callable<@Nullable Void> {
    /** Returning now and then lets the JIT swap in compiled code by a call, which it optimises best. */
    private static final int BATCH = 512;

    private final Iterator<?> source;
    private final Sink sink;
    private final KillFlag killFlag;

    PushLoop(Iterator<?> source, Sink sink, KillFlag killFlag) {
        this.source = source;
        this.sink = sink;
        this.killFlag = killFlag;
    }

    @Override
    public @Nullable Void call() throws Exception {
        boolean more = true;
        while (more) {
            more = pushBatch();
        }
        return null;
    }

    private boolean pushBatch() throws Exception {
        for (int i = 0; i < BATCH; i++) {
            killFlag.check();
            if (!source.hasNext()) {
                return false;
            }
            sink.accept(source.next());
        }
        return true;
    }
}
