package differential.cases;

import differential.Canonical;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.TaskCompletionListener;
import org.apache.spark.util.TaskFailureListener;

/** What a task learns from its {@code TaskContext}. */
final class TaskCases extends Cases {
    private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    TaskCases(Session session) {
        super(session);
    }

    @Override
    void run() {
        check("TaskContext on the driver", () -> all(TaskContext.get(), TaskContext.getPartitionId()));
        check(
                "TaskContext ids",
                () -> numbers(2, 2)
                        .map(n -> {
                            TaskContext task = TaskContext.get();
                            return all(
                                    task.partitionId(),
                                    TaskContext.getPartitionId(),
                                    task.numPartitions(),
                                    task.attemptNumber(),
                                    task.stageAttemptNumber());
                        })
                        .collect());
        check(
                "TaskContext state",
                () -> numbers(1, 1)
                        .map(n -> all(
                                TaskContext.get().isCompleted(),
                                TaskContext.get().isFailed(),
                                TaskContext.get().isInterrupted()))
                        .first());
        check(
                "TaskContext distinct ids",
                () -> all(
                        new HashSet<>(numbers(3, 3)
                                        .map(n -> TaskContext.get().taskAttemptId())
                                        .collect())
                                .size(),
                        new HashSet<>(numbers(3, 3)
                                        .map(n -> TaskContext.get().stageId())
                                        .collect())
                                .size()));
        check(
                "TaskContext under coalesce",
                () -> numbers(4, 4)
                        .map(n -> all(
                                TaskContext.getPartitionId(), TaskContext.get().numPartitions()))
                        .coalesce(2)
                        .collect());
        check(
                "TaskContext partition count under take",
                () -> numbers(4, 4).map(n -> TaskContext.get().numPartitions()).first());
        check("TaskContext local properties", () -> {
            sc().setLocalProperty("colour", "red");
            return numbers(1, 1)
                    .map(n -> all(
                            TaskContext.get().getLocalProperty("colour"),
                            TaskContext.get().getLocalProperty("absent")))
                    .first();
        });
        check("TaskContext listeners on success", () -> listen(n -> EVENTS.add("body")));
        check("TaskContext listeners on failure", () -> listen(n -> fail()));
        check(
                "TaskContext listener throws",
                () -> listen(
                        n -> TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> fail())));
    }

    private List<Object> listen(VoidFunction<Integer> body) {
        EVENTS.clear();
        Canonical outcome = outcomeOf(() -> numbers(1, 1).foreach(n -> {
            for (String name : List.of("first", "second")) {
                TaskCompletionListener onCompletion =
                        task -> EVENTS.add(name + " completed " + task.isCompleted() + ", failed " + task.isFailed());
                TaskFailureListener onFailure = (task, error) ->
                        EVENTS.add(name + " saw " + error.getClass().getSimpleName());
                TaskContext.get().addTaskCompletionListener(onCompletion).addTaskFailureListener(onFailure);
            }
            body.call(n);
        }));
        return all(outcome, List.copyOf(EVENTS));
    }
}
