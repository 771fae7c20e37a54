package dev.quickmatch.shell.tasks;

import static java.util.Objects.requireNonNull;

import dev.quickmatch.config.UsageException;
import java.util.Arrays;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** One task's variables, by the number of their slot. What the task assigns stays here. Used by its thread alone. */
final class TaskVariables {
    private static final ThreadLocal<@Nullable TaskVariables> CURRENT = new ThreadLocal<>();

    /** Stands for the value null, so that null can mean that a variable did not come. */
    private static final Object NULL = new Object();

    private static volatile Map<Integer, String> latestDefinitions = Map.of();

    private @Nullable Object[] values = new Object[0];
    private Map<Integer, String> refusals = Map.of();

    private TaskVariables() {}

    /** Null unless this thread runs a task. */
    static @Nullable TaskVariables current() {
        return CURRENT.get();
    }

    /** The variables of this thread's task, which are empty at first and end with the task. */
    static TaskVariables open(Map<Integer, String> definitions, Map<Integer, String> refusals) {
        TaskVariables variables = CURRENT.get();
        if (variables == null) {
            variables = new TaskVariables();
            InterruptCheck interruptCheck = new InterruptCheck(Thread.currentThread());
            TaskContext task = requireNonNull(TaskContext.get());
            task.addTaskInterruptListener((context, reason) -> interruptCheck.apply());
            // Listeners are called in reverse order, so the user's still have the variables.
            task.addTaskCompletionListener(context -> {
                CURRENT.remove();
                interruptCheck.release();
            });
            CURRENT.set(variables);
            definitions.forEach(variables::set);
            variables.refusals = refusals;
            latestDefinitions = definitions;
        }
        return variables;
    }

    static @Nullable String latestDefinition(int slot) {
        return latestDefinitions.get(slot);
    }

    @Nullable
    Object get(int slot, String name) {
        Object value = slot < values.length ? values[slot] : null;
        if (value == null) {
            throw absent(slot, name);
        }
        return value == NULL ? null : value;
    }

    void set(int slot, @Nullable Object value) {
        if (slot >= values.length) {
            values = Arrays.copyOf(values, 2 * slot + 1);
        }
        values[slot] = value == null ? NULL : value;
    }

    private UsageException absent(int slot, String name) {
        return new UsageException(refusals.getOrDefault(
                slot,
                "The variable " + name + " did not come with this task. The code that uses it was reached in a way that"
                        + " the shell cannot follow, such as reflection or a function inside a broadcast or a record."
                        + " Pass the value to that code as an argument."));
    }
}
