package differential.cases;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;

/** Holds tasks until a case opens it. Tasks run in this JVM, so a copy finds the state by its number. */
public record Gate(int number) implements Serializable {
    private record State(CountDownLatch reached, CountDownLatch opened) {}

    private static final List<State> STATES = new CopyOnWriteArrayList<>();

    public static synchronized Gate create() {
        STATES.add(new State(new CountDownLatch(1), new CountDownLatch(1)));
        return new Gate(STATES.size() - 1);
    }

    /** Called in a task. Also returns when the task is killed. */
    public <T> T pass(T record) throws InterruptedException {
        State state = STATES.get(number);
        state.reached.countDown();
        boolean open = false;
        for (int waits = 0; waits < 2000 && !open && !TaskContext.get().isInterrupted(); waits++) {
            open = state.opened.await(10, TimeUnit.MILLISECONDS);
        }
        return record;
    }

    public void awaitTask() throws InterruptedException {
        STATES.get(number).reached.await();
    }

    public void open() {
        STATES.get(number).opened.countDown();
    }
}
