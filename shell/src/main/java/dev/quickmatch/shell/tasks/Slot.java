package dev.quickmatch.shell.tasks;

import org.jspecify.annotations.Nullable;

/**
 * One of the shell's variables, or the current definition of one of its methods. A task sees what came with its stage,
 * and any other thread of the driver sees the shell's own value. Safe for any thread.
 */
public final class Slot {
    /** The class loader of the shell's classes on the driver. */
    public interface Home {
        Slot slot(int number);
    }

    /** Stands for the shell's own value on an executor. */
    private static final Object ELSEWHERE = new Object();

    private final int number;
    private final String name;
    private volatile @Nullable Object value;

    public Slot(int number, String name) {
        this.number = number;
        this.name = name;
    }

    static Slot seenBy(Class<?> user, int number, String name) {
        if (user.getClassLoader() instanceof Home home) {
            return home.slot(number);
        }
        Slot slot = new Slot(number, name);
        slot.value = ELSEWHERE;
        return slot;
    }

    public int number() {
        return number;
    }

    public String name() {
        return name;
    }

    /** Null for a primitive that was never assigned. */
    public @Nullable Object get() {
        TaskVariables variables = TaskVariables.current();
        return variables != null ? variables.get(number, name) : own();
    }

    public void set(@Nullable Object newValue) {
        TaskVariables variables = TaskVariables.current();
        if (variables != null) {
            variables.set(number, newValue);
        } else if (value == ELSEWHERE) {
            throw outsideTask();
        } else {
            value = newValue;
        }
    }

    /** For a method: the name of the class that defines it. A thread that a task started gets the latest one. */
    @Nullable
    Object definition() {
        TaskVariables variables = TaskVariables.current();
        if (variables != null) {
            return variables.get(number, name);
        }
        return value == ELSEWHERE ? TaskVariables.latestDefinition(number) : value;
    }

    private @Nullable Object own() {
        Object own = value;
        if (own == ELSEWHERE) {
            throw outsideTask();
        }
        return own;
    }

    private IllegalStateException outsideTask() {
        return new IllegalStateException("The variable " + name + " was used on the thread "
                + Thread.currentThread().getName() + ", but on an executor only a task's own thread has the shell's"
                + " variables. Copy it into a local variable first.");
    }
}
