package differential;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkException;

/** What a piece of a program returned or threw. Messages are each engine's own, so they go to standard error. */
public final class Outcome {
    private static final long TIME_LIMIT_SECONDS = 180;

    private Outcome() {}

    public static Canonical of(Callable<?> body) {
        try {
            return Canonical.of(body.call());
        } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
            return thrown(e);
        }
    }

    /** Runs the body on a new thread, so that it neither leaves local properties behind nor holds up the rest. */
    public static Canonical isolated(String name, Callable<?> body) {
        FutureTask<Canonical> task = new FutureTask<>(() -> of(body));
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(TIME_LIMIT_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            task.cancel(true);
            return new Canonical("hangs");
        } catch (ExecutionException e) {
            return thrown(e.getCause());
        } catch (InterruptedException e) {
            throw new IllegalStateException(name, e);
        }
    }

    public static Canonical thrown(Throwable thrown) {
        String message = String.valueOf(thrown.getMessage()).lines().findFirst().orElse("");
        System.err.println(Thread.currentThread().getName() + " threw " + thrown.getClass() + ": " + message);
        return new Canonical("throws " + describe(thrown));
    }

    private static String describe(Throwable thrown) {
        if (thrown instanceof LinkageError) {
            return typeOf(thrown) + " " + Canonical.of(thrown.getMessage());
        }
        Throwable cause = thrown.getCause();
        // How often a failure is wrapped on its way to the caller is each engine's own affair.
        while (thrown instanceof SparkException && cause instanceof SparkException) {
            cause = cause.getCause();
        }
        boolean wraps = thrown instanceof SparkException || thrown instanceof ExecutionException;
        return typeOf(thrown) + (wraps && cause != null ? " from " + describe(cause) : "");
    }

    /** Each engine has private subclasses of exceptions, which a program can catch only as their parents. */
    private static String typeOf(Throwable thrown) {
        Class<?> type = thrown.getClass();
        Class<?> parent = type.getSuperclass();
        boolean isPrivate = type.getName().startsWith("dev.quickmatch.")
                || type.getSimpleName().equals("SparkDriverExecutionException")
                || (type != SparkException.class && type.getSimpleName().equals("Spark" + parent.getSimpleName()));
        return (isPrivate ? parent : type).getName().replaceFirst("^(java\\.lang|org\\.apache\\.spark)\\.", "");
    }
}
