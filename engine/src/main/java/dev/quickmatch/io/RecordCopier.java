package dev.quickmatch.io;

import dev.quickmatch.codec.DeepCopier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the keys, or the values, of one of Hadoop's readers from changing after they have been given. Many readers fill
 * the same objects again and again.
 */
final class RecordCopier {
    private final TaskIo task;
    private final DeepCopier copier = new DeepCopier(CopyShortcuts::of);
    private final ReuseDetector whole = new ReuseDetector();

    /** For what each field refers to. A reused wrapper often holds a new object each time, which needs no copy. */
    private final List<ReuseDetector> fields = new ArrayList<>();

    private boolean hasWarned;

    RecordCopier(TaskIo task) {
        this.task = task;
    }

    /** What cannot be copied whole is given as it is, as Spark gives everything. */
    @Nullable
    Object copyIfReused(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        UnaryOperator<Object> simple = CopyShortcuts.ofSimple(value.getClass());
        if (simple != null) {
            return simple.apply(value);
        } else if (!task.keepsRecords()) {
            return value;
        }
        Object copy;
        try {
            copy = whole.mayBeReused(value) ? copier.copy(value, newPartsOf(value)) : value;
        } catch (LinkageError e) {
            // A signature names a class that is absent.
            copy = null;
        }
        if (copy == null && whole.hasSeenReuse() && !hasWarned) {
            hasWarned = true;
            task.warnOnce()
                    .accept("The input format reuses objects of "
                            + value.getClass().getName()
                            + ", which hold a stream or something else that cannot be copied."
                            + " Copy what you keep of each record.");
        }
        return copy == null ? value : copy;
    }

    private List<Object> newPartsOf(Object value) {
        List<Object> newParts = new ArrayList<>();
        List<@Nullable Object> parts = DeepCopier.referencesOf(value);
        for (int i = 0; i < parts.size(); i++) {
            if (i == fields.size()) {
                fields.add(new ReuseDetector());
            }
            Object part = parts.get(i);
            // A buffer is new whenever it has had to grow, and is reused from then on.
            if (part != null && !part.getClass().isArray() && !fields.get(i).mayBeReused(part)) {
                newParts.add(part);
            }
        }
        return newParts;
    }
}
