package dev.quickmatch.yarn.am;

import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;

/**
 * A shutdown hook that knows why the JVM is ending, so that {@code System.exit(3)} can become YARN's final status.
 *
 * <p>Java has no API for that, and a security manager is not possible after Java 23. But the exiting thread itself
 * calls {@link #start} on each hook, and there its stack shows the cause and holds the status.
 */
public final class ExitHook extends Thread {
    private static final Outcome SIGNALLED =
            new Outcome(FinalApplicationStatus.KILLED, "The driver was ended by a signal, such as Ctrl-C.");

    private final Consumer<Outcome> action;
    private volatile Outcome outcome;

    private ExitHook(Outcome ifUnreadable, Consumer<Outcome> action) {
        super("quickmatch-yarn-exit");
        this.outcome = ifUnreadable;
        this.action = action;
    }

    /**
     * Has {@code action} told how this JVM ends.
     *
     * @param ifUnreadable stands for the status of {@code System.exit} in a JVM that does not open {@code java.lang}
     * @param action gets {@code KILLED} after a signal, and a success after the last thread has ended
     */
    public static void install(Outcome ifUnreadable, Consumer<Outcome> action) {
        Runtime.getRuntime().addShutdownHook(new ExitHook(ifUnreadable, action));
    }

    /** True from before the first shutdown hook starts. */
    static boolean isJvmExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    @Override
    public synchronized void start() {
        outcome = readCause();
        super.start();
    }

    @Override
    public void run() {
        action.accept(outcome);
    }

    private Outcome readCause() {
        List<StackFrame> frames = StackWalker.getInstance().walk(Stream::toList);
        if (frames.stream().noneMatch(frame -> isExitOf(frame, "java.lang.Shutdown"))) {
            return Outcome.SUCCESS;
        }
        if (frames.stream().noneMatch(frame -> isExitOf(frame, "java.lang.Runtime"))) {
            return SIGNALLED;
        }
        try {
            return Outcome.exited(readStatus());
        } catch (ReflectiveOperationException | RuntimeException e) {
            return outcome;
        }
    }

    /** The argument of {@code Shutdown.exit}, which stays live while the hooks run. */
    private static int readStatus() throws ReflectiveOperationException {
        StackWalker walker =
                (StackWalker) method("LiveStackFrame", "getStackWalker").invoke(null);
        StackFrame exit = walker.walk(frames -> frames.filter(frame -> isExitOf(frame, "java.lang.Shutdown"))
                .findFirst()
                .orElseThrow());
        Object slot = ((Object[]) method("LiveStackFrame", "getLocals").invoke(exit))[0];
        long word = (Long) method("LiveStackFrame$PrimitiveSlot", "longValue").invoke(slot);
        return (int) (ByteOrder.nativeOrder().equals(ByteOrder.BIG_ENDIAN) ? word >>> Integer.SIZE : word);
    }

    private static boolean isExitOf(StackFrame frame, String className) {
        return frame.getClassName().equals(className) && frame.getMethodName().equals("exit");
    }

    private static Method method(String className, String name) throws ReflectiveOperationException {
        Method method = Class.forName("java.lang." + className).getMethod(name);
        method.setAccessible(true);
        return method;
    }
}
