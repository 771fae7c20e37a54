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
    private final List<Reservation> tables = new ArrayList<>(0);

    public TaskResources(MemoryBudget budget) {
        this.budget = budget;
    }

    /** An empty reservation for a buffer, which may grow to {@link MemoryBudget#structureLimit}. */
    public Reservation reserveBuffer() {
        return closeAtEnd(new Reservation(budget, budget.structureLimit(), 0, MemoryBudget.NO_DATASET));
    }

    /** The same for a table. A refusal would change the order of its output, so it may overdraw the budget. */
    public Reservation reserveTable() {
        Reservation table =
                new Reservation(budget, budget.structureLimit(), budget.overdraftBytes(), MemoryBudget.NO_DATASET);
        tables.add(table);
        return closeAtEnd(table);
    }

    /** Whether a table had to split before its limit, so that a rerun may give its records in another order. */
    public boolean isOrderDisturbed() {
        return tables.stream().anyMatch(Reservation::wasRefusedEarly);
    }

    /** An empty reservation that may grow to the whole budget, and that never evicts {@code sparedDataset}. */
    public Reservation reserveUnlimited(int sparedDataset) {
        return closeAtEnd(new Reservation(budget, budget.totalBytes(), 0, sparedDataset));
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
