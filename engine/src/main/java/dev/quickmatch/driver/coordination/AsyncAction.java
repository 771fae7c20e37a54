package dev.quickmatch.driver.coordination;

import dev.quickmatch.base.DaemonThreads;
import dev.quickmatch.base.Sneaky;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** An action that runs on a thread of its own, with the caller's local properties. */
public class AsyncAction<T extends @Nullable Object> extends FutureTask<T> {
    private static final ThreadLocal<@Nullable AsyncAction<?>> CURRENT = new ThreadLocal<>();
    private static final ThreadFactory THREADS = new DaemonThreads("action");

    private final List<Integer> jobIds = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Boolean> underWay = new CompletableFuture<>();

    private volatile @Nullable Throwable earlyFailure;

    protected AsyncAction(Callable<T> action) {
        super(action);
    }

    /**
     * Returns once the first job is submitted, so that its functions are copied and it can be cancelled by group. If
     * the action fails before that, its failure is thrown here.
     */
    public final void start(CallSites callSites) {
        String site = callSites.current();
        THREADS.newThread(() -> {
                    CURRENT.set(this);
                    callSites.adopt(site);
                    run();
                    underWay.complete(true);
                })
                .start();
        underWay.join();
        if (jobIds.isEmpty() && earlyFailure != null) {
            throw Sneaky.rethrow(earlyFailure);
        }
    }

    @Override
    protected void setException(Throwable failure) {
        earlyFailure = failure;
        super.setException(failure);
    }

    static void noteJob(int id) {
        AsyncAction<?> action = CURRENT.get();
        if (action != null) {
            action.jobIds.add(id);
            action.underWay.complete(true);
        }
    }

    public List<Integer> jobIds() {
        return List.copyOf(jobIds);
    }

    /** Always cancels the running job, whatever the argument. */
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
        return super.cancel(true);
    }
}
