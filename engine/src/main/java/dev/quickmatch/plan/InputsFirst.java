package dev.quickmatch.plan;

import dev.quickmatch.base.Failures;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A topological sort, without recursion. */
final class InputsFirst {
    private InputsFirst() {}

    /** The items in their own order, except that none comes before its inputs. */
    static <T> Collection<T> order(Collection<T> items, Function<T, List<T>> inputsOf) {
        Set<T> done = new LinkedHashSet<>();
        Set<T> waiting = new HashSet<>();
        Deque<T> pending = new ArrayDeque<>(items);
        while (!pending.isEmpty()) {
            T item = pending.getFirst();
            int before = pending.size();
            for (T input : inputsOf.apply(item)) {
                if (!done.contains(input)) {
                    pending.push(input);
                }
            }
            if (pending.size() == before) {
                done.add(pending.pop());
            } else if (!waiting.add(item)) {
                throw Failures.raise("An RDD depends on itself. Check getDependencies in the subclasses of RDD.");
            }
        }
        return done;
    }
}
