package dev.quickmatch.memory;

import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The memory and the open things of one task, all given back when it ends, however it ends. */
public final class TaskResources implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskResources.class);

    private final MemoryBudget budget;
    private final List<AutoCloseable> held = new ArrayList<>();

    public TaskResources(MemoryBudget budget) {
        this.budget = budget;
    }

    /** An empty reservation for a table or a buffer, which may grow to {@link MemoryBudget#structureLimit}. */
    public Reservation reserveWorking() {
        return closeAtEnd(new Reservation(budget, budget.structureLimit(), MemoryBudget.NO_DATASET));
    }

    /** An empty reservation for a partition to cache. It never evicts another partition of the same dataset. */
    public Reservation reserveCache(int dataset) {
        return closeAtEnd(new Reservation(budget, budget.totalBytes(), dataset));
    }

    /** The resource must bear being closed twice. */
    public <T extends AutoCloseable> T closeAtEnd(T resource) {
        held.add(resource);
        return resource;
    }

    @Override
    public void close() {
        for (int i = held.size() - 1; i >= 0; i--) {
            try {
                held.get(i).close();
            } catch (Exception e) {
                LOG.warn("Could not close {} at the end of a task", held.get(i), e);
            }
        }
        held.clear();
    }
}
