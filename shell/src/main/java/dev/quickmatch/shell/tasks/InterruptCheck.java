package dev.quickmatch.shell.tasks;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Makes the shell's code on one thread heed an interrupt, so that an endless loop costs neither the shell nor an
 * executor's slot. That code calls {@link #SITE} in every loop and method, and the JIT compiles the call to nothing
 * while no check is applied. Safe for any thread.
 */
public final class InterruptCheck {
    private static final MethodHandle NOTHING = MethodHandles.empty(methodType(void.class));
    static final MutableCallSite SITE = new MutableCallSite(NOTHING);
    private static final Set<InterruptCheck> APPLIED = ConcurrentHashMap.newKeySet();

    private final Thread thread;
    private volatile boolean forced;
    private boolean released;

    public InterruptCheck(Thread thread) {
        this.thread = thread;
    }

    /** Until the release, the thread throws {@link CancellationException} whenever it is found interrupted. */
    public void apply() {
        synchronized (APPLIED) {
            if (!released && APPLIED.add(this)) {
                retarget();
            }
        }
    }

    /** For code that swallows interrupts: it throws even if the thread is no longer interrupted. */
    public void force() {
        forced = true;
        apply();
    }

    /** Ends the check for good: a later {@link #apply} does nothing. */
    public void release() {
        synchronized (APPLIED) {
            released = true;
            if (APPLIED.remove(this)) {
                retarget();
            }
        }
    }

    static void check() {
        for (InterruptCheck interruptCheck : APPLIED) {
            if (interruptCheck.thread.equals(Thread.currentThread())
                    && (interruptCheck.forced || interruptCheck.thread.isInterrupted())) {
                throw new CancellationException("Interrupted");
            }
        }
    }

    private static void retarget() {
        try {
            SITE.setTarget(
                    APPLIED.isEmpty()
                            ? NOTHING
                            : MethodHandles.lookup().findStatic(InterruptCheck.class, "check", methodType(void.class)));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("InterruptCheck.check is missing", e);
        }
        MutableCallSite.syncAll(new MutableCallSite[] {SITE});
    }
}
